models:
  - name: int_tbcast__counts
    description: The counts of every input, with the cases from claims as notifications.
  - name: int_tbcast__monthly_cases
    description: Cases by location and month, in the modelled years.
  - name: int_tbcast__totals_and_parts
    description: Annual rows of every input, each marked as a total of some kind or as a part.
  - name: int_tbcast__total_checks
    description: Total rows that differ from the sum of their parts.
  - name: int_tbcast__parts
    description: Annual rows without the totals. No two overlap.
  - name: int_tbcast__part_years
    description: Years that an input covers only in part.
  - name: int_tbcast__own_series
    description: The rows of every member, in their own bands, with fertility as births.
  - name: int_tbcast__series
    description: The rows of the selected locations, with each group as the sum of its members.
  - name: int_tbcast__observations
    description: Rows of cases and TB deaths, with the reason if they are left out.
  - name: int_tbcast__unchecked_cells
    description: Cases and TB deaths in every observed cell.
  - name: int_tbcast__cells
    description: The observed cells, once no error is left.
  - name: int_tbcast__poisson_limits
    description: Exact limits of counts under 10, and the normal quantile, at the interval level.
  - name: int_tbcast__case_outcomes
    description: Cases and TB deaths by what became of them.
  - name: int_tbcast__case_balance
    description: Cases as read, beside the sum of their outcomes.

unit_tests:
  - name: tbcast_tells_totals_from_parts
    model: int_tbcast__totals_and_parts
    given:
      - input: ref('int_tbcast__counts')
        format: sql
        rows: |
          select 'population' as input, 'A' as location, 2020 as year, 1 as origin, 1.0 as known_value,
            false as has_missing, false as is_rate, false as is_person_level, *
          from (values
            ('male', 0, 999, 0), ('male', 0, 79, 0), ('male', 80, 200, 0), ('male', 80, 84, 0),
            ('male', 85, 200, 0), ('both', 0, 79, 0), ('male', 0, 79, 1)
          ) as cells (sex, age_start, age_end, total_depth)
      - input: ref('stg_tbcast__aliases')
        rows: []
    expect:
      rows:
        - {sex: male, age_start: 0, age_end: 999, is_part: false}
        - {sex: male, age_start: 0, age_end: 79, is_part: true}
        - {sex: male, age_start: 80, age_end: 200, is_part: false}
        - {sex: male, age_start: 80, age_end: 84, is_part: true}
        - {sex: male, age_start: 85, age_end: 200, is_part: true}
        - {sex: both, age_start: 0, age_end: 79, is_part: false}
        - {sex: male, age_start: 0, age_end: 79, is_part: false}
