models:
  - name: tbcast__data_quality
    description: >
      Findings on the inputs and the results, each with its remedy. Grain: check_name, input,
      location, detail.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_data_quality, arguments: {columns: check_name input location detail}}
    columns:
      - {name: severity, data_type: varchar, description: "warning if it could mislead, else info."}
      - {name: check_name, data_type: varchar, description: The kind of finding.}
      - {name: input, data_type: varchar, description: "The input concerned, if there is one."}
      - {name: location, data_type: varchar, description: The location concerned. Null for a whole input.}
      - {name: detail, data_type: varchar, description: What was found.}
      - {name: remedy, data_type: varchar, description: What to do about it.}

  - name: tbcast__case_accounting
    description: >
      What became of every case and TB death in the input, once total rows are left out. A group's
      rows repeat its members'. Grain: location, input, year, outcome.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_case_accounting, arguments: {columns: location input year outcome}}
    columns:
      - &location
        name: location
        data_type: varchar
        description: "The location's name or code, as in the input. A group is a location too."
      - {name: input, data_type: varchar, description: notifications or tb_deaths.}
      - &year
        name: year
        data_type: integer
        description: Calendar year.
      - name: outcome
        data_type: varchar
        description: "used, unresolved, unknown_age, unknown_sex, part_year, low_coverage, no_population, outside_years or not_selected."
      - {name: cases, data_type: double, description: Number of cases or deaths.}

  - name: tbcast__fit_status
    description: >
      How each model fared in each location. Grain: location, sex, measure, model.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_fit_status, arguments: {columns: location sex measure model}}
    columns:
      - *location
      - &sex
        name: sex
        data_type: varchar
        description: "female, male or both."
      - {name: measure, data_type: varchar, description: "cases, deaths or population."}
      - {name: model, data_type: varchar, description: "A forecasting method, or another model."}
      - {name: status, data_type: varchar, description: "ok, fallback, skipped or failed."}
      - {name: reason, data_type: varchar, description: "Why, unless the status is ok."}

  - name: tbcast__settings
    description: >
      Every setting in force. Each column is the var of the same name after tbcast_. Grain: one row.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_settings, arguments: {columns: version}}
    columns:
      - {name: input_dir, data_type: varchar, description: Folder of inputs.}
      - {name: locations, data_type: varchar, description: Locations asked for. Null for all.}
      - {name: first_year, data_type: integer, description: First year fitted on. Null for all.}
      - {name: last_year, data_type: integer, description: Last year fitted on. Null for all.}
      - {name: end_year, data_type: integer, description: Last year forecast.}
      - {name: methods, data_type: varchar, description: Forecasting methods.}
      - {name: draws, data_type: integer, description: Joint draws for each location.}
      - {name: seed, data_type: integer, description: Seed of the draws.}
      - {name: interval_level, data_type: double, description: Level of every interval.}
      - {name: baseline_year, data_type: integer, description: Base of the reductions.}
      - name: fixed_year
        data_type: integer
        description: Population of the fixed scenario. Null for the last observed.
      - {name: population_source, data_type: varchar, description: "auto, supplied or cohort_component."}
      - {name: broad_ages, data_type: varchar, description: Lower bounds of the broad groups.}
      - name: age_bands
        data_type: varchar
        description: "Lower bounds of the modelled bands. Null for the input's own."
      - name: attributable_count_noise
        data_type: boolean
        description: Whether each scenario gets its own Poisson noise.
      - {name: kappa_order, data_type: varchar, description: "ARIMA order of kappa, or auto."}
      - {name: jump_off, data_type: varchar, description: fitted or observed.}
      - name: tbats_block_length
        data_type: integer
        description: Years in a bootstrap block. Null for normal errors.
      - name: washout_years
        data_type: integer
        description: First calendar years of the claims that give no cases.
      - {name: disability_weight, data_type: double, description: Weight of a year with TB.}
      - {name: remission_rate, data_type: double, description: Recoveries per year of illness.}
      - {name: discount_rate, data_type: double, description: Annual discount of future years of life.}
      - {name: age_weighting, data_type: boolean, description: Whether years of life are weighted by age.}
      - {name: backtest_years, data_type: integer, description: Years held back for the backtest. 0 for none.}
      - {name: publish_dir, data_type: varchar, description: Folder of the published copy. Null for none.}
      - {name: workers, data_type: integer, description: Threads for the fits. Null for one a core.}
      - {name: scheduler, data_type: varchar, description: Address of the Dask scheduler. Null for none.}
      - {name: headline_method, data_type: varchar, description: The first of the methods.}
      - {name: is_simulated, data_type: boolean, description: Whether the inputs are the simulated example.}
      - {name: version, data_type: varchar, description: Version of tbcast.}
      - {name: replace_published, data_type: boolean, description: Whether the build may take over a published folder.}
