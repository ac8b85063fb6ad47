models:
  - name: int_tbcast__claimants
    description: People in the claims, counted by the step of the case definition that they reach.
  - name: int_tbcast__counts
    description: The counts of every input, with the cases from claims as notifications.
  - name: int_tbcast__monthly_cases
    description: Cases by location and month, in the modelled years.
  - name: int_tbcast__daly_groups
    description: The age groups that a location's cases and TB deaths share.
  - name: int_tbcast__death_bands
    description: TB deaths in their own bands, which may be finer than the population's.
  - name: int_tbcast__life_tables
    description: Supplied life expectancies, for each location that has TB deaths.
  - name: int_tbcast__totals_and_parts
    description: Annual rows of every input, each marked as a total of some kind or as a part.
  - name: int_tbcast__total_checks
    description: Total rows that differ from the sum of their parts.
  - name: int_tbcast__parts
    description: Annual rows without the totals. No two overlap.
  - name: int_tbcast__part_years
    description: Years that an input covers only in part.
  - name: int_tbcast__mid_year_population
    description: Each location's population rows, from the best input that has the year.
  - name: int_tbcast__locations
    description: Every location, and whether tbcast_locations selects it.
  - name: int_tbcast__members
    description: The members of each selected location in each year. One that is no group is its own.
  - name: int_tbcast__own_series
    description: The rows of every member, in their own bands, with fertility as births.
  - name: int_tbcast__group_years
    description: Each group's years of each input, with the members that lack them.
  - name: int_tbcast__series
    description: The rows of the selected locations, with each group as the sum of its members.
  - name: int_tbcast__standards
    description: The published standard populations, and the user's own.
  - name: int_tbcast__observations
    description: Rows of cases and TB deaths, with the reason if they are left out.
  - name: int_tbcast__age_bounds
    description: Each age at which a band could start, and whether the location's data resolve it.
  - name: int_tbcast__age_groups
    description: The detail, broad and all-age groups of each location and measure.
  - name: int_tbcast__cell_populations
    description: The population of every cell, observed or projected.
  - name: int_tbcast__unchecked_cells
    description: Cases and TB deaths in every observed cell.
  - name: int_tbcast__errors
    description: Inputs that do not fit together. Any row here stops the build.
  - name: int_tbcast__cells
    description: The observed cells, once no error is left.
  - name: int_tbcast__modelled_populations
    description: The populations of the cells that the models see.
  - name: int_tbcast__demography
    description: What a population projection or a life table is built from.
  - name: int_tbcast__targets
    description: The End TB targets, once for each location.
  - name: int_tbcast__poisson_limits
    description: Exact limits of counts under 10, and the normal quantile, at the interval level.
  - name: int_tbcast__case_outcomes
    description: Cases and TB deaths by what became of them.
  - name: int_tbcast__case_balance
    description: Cases as read, beside the sum of their outcomes.
  - name: int_tbcast__findings
    description: Every finding that needs no fitted model.
  - name: int_tbcast__findings_on_inputs
    description: Findings on the inputs as read.
  - name: int_tbcast__findings_on_cells
    description: Findings on the observed cells.
  - name: int_tbcast__findings_on_trends
    description: Jumps, breaks and odd rates that would mislead a forecast.
  - name: int_tbcast__vintages
    description: >
      The history of the warehouse and of the published copy, with this build's forecast if the
      marts are one whole, tested set. A removed vintage keeps one empty row.
    config:
      pre_hook: "{{ tbcast_hand_over_run() }}"

unit_tests:
  - name: tbcast_applies_each_exclusion_to_claims
    description: Each person has a location of their own, named for what happens to them.
    model: int_tbcast__claimants
    given:
      - input: ref('stg_tbcast__rows')
        format: sql
        rows: |
          select *, person_id as location, 'male' as sex, 40 as age_start, 1 as origin
          from (values
            ('diagnoses', 'new', date '2015-03-01', 'a150'), ('dispensings', 'new', '2015-03-01', 'Isoniazid 100mg'),
            ('diagnoses', 'new', '2016-01-01', 'A15.0'),
            ('diagnoses', 'earlier', '2014-06-01', 'A15'), ('diagnoses', 'earlier', '2015-06-01', 'A15'),
            ('dispensings', 'earlier', '2015-06-02', 'H'),
            ('diagnoses', 'hiv', '2015-03-01', 'A15'), ('diagnoses', 'hiv', '2014-03-01', 'B20.0'),
            ('dispensings', 'hiv', '2015-03-02', 'H'),
            ('diagnoses', 'latent', '2015-03-01', 'Z227'), ('dispensings', 'latent', '2015-03-02', 'H'),
            ('diagnoses', 'drug first', '2015-03-01', 'A15'), ('dispensings', 'drug first', '2015-02-01', 'J04AC01'),
            ('diagnoses', 'other drug', '2015-03-01', 'A15'), ('dispensings', 'other drug', '2015-04-01', 'vitamin H'),
            ('diagnoses', 'asthma', '2015-03-01', 'J45')
          ) as claims (input, person_id, day, code)
      - input: ref('tbcast_diagnosis_codes')
        rows: [{icd10: A15, meaning: active}, {icd10: B20, meaning: hiv}, {icd10: Z22.7, meaning: latent}]
      - input: ref('tbcast_drugs')
        rows: [{abbreviation: H, names: isoniazid, atc_codes: J04AC01}]
      - input: ref('stg_tbcast__settings')
        rows: [{washout_years: 1}]
      - {input: ref('stg_tbcast__person_bands'), rows: []}
      - {input: ref('base_tbcast__landing'), format: sql, rows: "select 'row' as record, 'A' as location"}
      - {input: ref('stg_tbcast__errors'), rows: []}
    expect:
      rows:
        - {location: new, year: 2015, outcome: case}
        - {location: earlier, year: 2014, outcome: washout}
        - {location: hiv, year: 2015, outcome: hiv}
        - {location: latent, year: 2015, outcome: latent_only}
        - {location: drug first, year: 2015, outcome: no_drug}
        - {location: other drug, year: 2015, outcome: no_drug}
        - {location: asthma, year: 2015, outcome: no_tb_diagnosis}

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
