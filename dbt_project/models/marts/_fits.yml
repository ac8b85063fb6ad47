models:
  - name: tbcast__model_comparison
    description: >
      Fit of three Poisson models to the cases. The row for both sums the two sexes. Grain:
      location, sex, model.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_model_comparison, arguments: {columns: location sex model}}
    columns:
      - &location
        name: location
        data_type: varchar
        description: "The location's name or code, as in the input. A group is a location too."
      - &sex
        name: sex
        data_type: varchar
        description: "female, male or both."
      - {name: model, data_type: varchar, description: "age_trend, age_period or lee_carter."}
      - {name: n_observations, data_type: integer, description: Cells with weight.}
      - {name: n_parameters, data_type: integer, description: Free parameters.}
      - {name: log_likelihood, data_type: double, description: Poisson log-likelihood.}
      - {name: aic, data_type: double, description: "Akaike's criterion; lower is better."}
      - {name: bic, data_type: double, description: Bayesian criterion; lower is better.}

  - name: tbcast__lee_carter_parameters
    description: >
      Lee-Carter parameters of the cases, with bootstrap intervals, and kappa's forecast. Grain:
      location, sex, parameter, age_group, year.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_lee_carter_parameters, arguments: {columns: location sex parameter age_group year}}
      - tbcast_intervals_are_ordered:
          name: tbcast_intervals_of_lee_carter_parameters
          arguments: {columns: estimate, signed: true}
    columns:
      - *location
      - *sex
      - {name: parameter, data_type: varchar, description: "alpha and beta by age, kappa by year."}
      - {name: age_group, data_type: varchar, description: Age band. Null for kappa.}
      - {name: age_start, data_type: integer, description: First age of the band. Null for kappa.}
      - {name: year, data_type: integer, description: Year. Null for alpha and beta.}
      - {name: estimate, data_type: double, description: On the scale of log cases per person-year.}
      - {name: estimate_lower, data_type: double, description: Lower bound of estimate.}
      - {name: estimate_upper, data_type: double, description: Upper bound of estimate.}
      - {name: is_forecast, data_type: boolean, description: Whether this is a forecast of kappa.}

  - name: tbcast__residuals
    description: >
      Fitted cases and residuals of the compared models, in the modelled cells. Grain: cell
      (location, year, sex, age level and group), model.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_residuals, arguments: {columns: cell model}}
    columns:
      - *location
      - &year
        name: year
        data_type: integer
        description: Calendar year.
      - *sex
      - &age_level
        name: age_level
        data_type: varchar
        description: "detail, broad or all. Filter on one level, or people are counted twice."
      - &age_group
        name: age_group
        data_type: varchar
        description: "Label of the ages, such as 0-4, 70+ or all."
      - &age_start
        name: age_start
        data_type: integer
        description: First age of the group.
      - &age_end
        name: age_end
        data_type: integer
        description: "Last age of the group, inclusive. Null for an open band."
      - {name: model, data_type: varchar, description: "age_trend, age_period or lee_carter."}
      - {name: fitted, data_type: double, description: Fitted cases.}
      - {name: deviance_residual, data_type: double, description: Signed root of the deviance.}

  - name: tbcast__backtest
    description: >
      Each method, refitted without the last tbcast_backtest_years years and scored on them with
      their true population. Scores are means over cells: each sex for detail and broad, and the
      total for all. Grain: location, method, measure, age_level, horizon.
    data_tests:
      - tbcast_grain:
          name: tbcast_grain_of_backtest
          arguments: {columns: location method measure age_level horizon}
    columns:
      - *location
      - name: method
        data_type: varchar
        description: A forecasting method, or last_value for the last rate carried forward.
      - {name: measure, data_type: varchar, description: cases or deaths.}
      - {name: age_level, data_type: varchar, description: "detail, broad or all."}
      - {name: horizon, data_type: integer, description: Years after the last one fitted on.}
      - {name: year, data_type: integer, description: The year forecast.}
      - {name: n_cells, data_type: integer, description: Cells scored.}
      - {name: observed, data_type: double, description: The count observed in those cells.}
      - {name: forecast, data_type: double, description: Their central forecast.}
      - name: interval_score
        data_type: double
        description: Weighted interval score of log(1 + count), over seven quantiles. Lower is better.
      - {name: absolute_error, data_type: double, description: "Size of the central forecast's error, as a count."}
      - {name: bias, data_type: double, description: "Forecast minus observed, as a count."}
      - {name: coverage, data_type: double, description: Share of cells inside the interval at tbcast_interval_level.}
