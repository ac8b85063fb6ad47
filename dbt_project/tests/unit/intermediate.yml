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
      - {input: ref('stg_tbcast__aliases'), rows: []}
      - {input: ref('int_tbcast__summary_bands'), rows: []}
    expect:
      rows:
        - {sex: male, age_start: 0, age_end: 999, is_part: false}
        - {sex: male, age_start: 0, age_end: 79, is_part: true}
        - {sex: male, age_start: 80, age_end: 200, is_part: false}
        - {sex: male, age_start: 80, age_end: 84, is_part: true}
        - {sex: male, age_start: 85, age_end: 200, is_part: true}
        - {sex: both, age_start: 0, age_end: 79, is_part: false}
        - {sex: male, age_start: 0, age_end: 79, is_part: false}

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
