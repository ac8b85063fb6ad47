seeds:
  - name: tbcast_end_tb_targets
    description: >
      Milestones of WHO's End TB Strategy, as falls from 2015 in the rate of cases and in the
      number of deaths.
    config:
      column_types: {measure: varchar, year: integer, target_reduction: double}
  - name: tbcast_label_aliases
    description: >
      Spellings of column names, sexes, ages, totals, months and missing values, with `|` between
      them. The kind `any` holds labels that mean the same in every column. Model-labelled.
    config:
      column_types: {kind: varchar, meaning: varchar, labels: varchar}
