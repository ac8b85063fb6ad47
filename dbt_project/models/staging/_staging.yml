models:
  - name: stg_tbcast__settings
    description: The validated vars, as one row. Python models cannot read vars, so they ref this.
  - name: stg_tbcast__aliases
    description: One row for each spelling of each kind. A user's own aliases win.
  - name: stg_tbcast__sources
    description: One row for each file or relation, with how it was read.
  - name: stg_tbcast__known_locations
    description: The locations that a person's row may name. Other text there could be anything.
  - name: stg_tbcast__sexes
    description: One row for each label of sex in each source, decoded or with its problem.
  - name: stg_tbcast__ages
    description: One row for each label of age in each source, decoded or with its problem.
  - name: stg_tbcast__dates
    description: One row for each year, month or date in each source, decoded or with its problem.
  - name: stg_tbcast__numbers
    description: One row for each value that is not a plain whole number, decoded or with its problem.
  - name: stg_tbcast__rows
    description: Every landed row, decoded. `origin` packs its source, row and column into one number.
  - name: stg_tbcast__errors
    description: Values that cannot be read. Any row here stops the build.
  - name: stg_tbcast__person_bands
    description: The band of each single age, for inputs that list people.
  - name: stg_tbcast__location_groups
    description: Each group's members, by year where the input has years.
  - name: stg_tbcast__undercounts
    description: Years in which WHO's cases by age are far fewer than the cases notified.
  - name: stg_tbcast__counts
    description: Values by input, location, year, month, sex and age, summed over unused columns.

unit_tests:
  - name: tbcast_decodes_sexes
    model: stg_tbcast__sexes
    given:
      - input: ref('base_tbcast__landing')
        format: sql
        rows: |
          select 'row' as record, 1 as origin, * from (values
            (1, ' Female '), (1, 'M'), (1, '合計'), (1, ''), (1, '0'), (2, 'H'), (2, 'M')
          ) as labels (source_id, sex)
      - input: ref('stg_tbcast__sources')
        rows: [{source_id: 1}, {source_id: 2}]
      - input: ref('stg_tbcast__aliases')
        format: sql
        rows: |
          select * from (values
            ('sex', 'female', 'female'), ('sex', 'male', 'm'), ('sex', 'male', 'h'), ('any', 'total', '合計')
          ) as aliases (kind, meaning, label_key)
    expect:
      rows:
        - {source_id: 1, label: " Female ", sex: female}
        - {source_id: 1, label: M, sex: male}
        - {source_id: 1, label: 合計, sex: both}
        - {source_id: 1, label: "", sex: unknown}
        - {source_id: 1, label: "0", sex: null}
        - {source_id: 2, label: H, sex: male}
        - {source_id: 2, label: M, sex: female}

  - name: tbcast_decodes_ages
    model: stg_tbcast__ages
    given:
      - input: ref('base_tbcast__landing')
        format: sql
        rows: |
          select 'row' as record, 1 as origin, 1 as source_id,
            unnest(['<5', '5~9', '[10,15)', '15 to 24 years', '25', '65세 이상', '9-May']) as age
      - input: ref('stg_tbcast__sources')
        rows:
          - {source_id: 1, input: notifications, is_person_level: false}
      - input: ref('stg_tbcast__aliases')
        rows: []
    expect:
      rows:
        - {label: "<5", age_start: 0, age_end: 4}
        - {label: 5~9, age_start: 5, age_end: 9}
        - {label: "[10,15)", age_start: 10, age_end: 14}
        - {label: 15 to 24 years, age_start: 15, age_end: 24}
        - {label: "25", age_start: 25, age_end: 25}
        - {label: 65세 이상, age_start: 65, age_end: 200}
        - {label: 9-May, age_start: null, age_end: null}
