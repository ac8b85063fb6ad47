models:
  - name: int_tbcast__reported_spans
    description: The days, months, quarters or years for which each place, and each input, has rows.
  - name: int_tbcast__missing_runs
    description: Runs of time with no rows that the counts around them make implausible.
  - name: int_tbcast__part_years
    description: Each location's years that such a run leaves uncovered, in part or whole.
  - name: int_tbcast__absent_sexes
    description: Years in which a sex has no rows, though the other's counts make a zero implausible.
