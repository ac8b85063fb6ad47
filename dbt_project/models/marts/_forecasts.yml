models:
  - name: tbcast__population_forecast
    description: >
      The population of the projected scenario. Grain: cell (location, year, sex, age level and
      group).
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_population_forecast, arguments: {columns: cell}}
      - tbcast_intervals_are_ordered:
          name: tbcast_intervals_of_population_forecast
          arguments: {columns: population population_share}
      - tbcast_parts_add_up:
          name: tbcast_sums_of_population_forecast
          arguments: {value: population}
    columns:
      - &location
        name: location
        data_type: varchar
        description: "The location's name or code, as in the input. A group is a location too."
      - &year
        name: year
        data_type: integer
        description: Calendar year.
      - &sex
        name: sex
        data_type: varchar
        description: "female, male or both."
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
      - name: population
        data_type: double
        description: Mid-year population. A supplied one has no uncertainty.
      - {name: population_lower, data_type: double, description: Lower bound of population.}
      - {name: population_upper, data_type: double, description: Upper bound of population.}
      - {name: population_share, data_type: double, description: "Fraction of the sex's population."}
      - {name: population_share_lower, data_type: double, description: Lower bound of population_share.}
      - {name: population_share_upper, data_type: double, description: Upper bound of population_share.}
      - {name: source, data_type: varchar, description: supplied or cohort_component.}

  - name: tbcast__incidence_forecast
    description: >
      Forecast cases. Estimates add up over cells; bounds do not. Grain: cell (location, year, sex,
      age level and group), method, scenario.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_incidence_forecast, arguments: {columns: cell method scenario}}
      - tbcast_intervals_are_ordered:
          name: tbcast_intervals_of_incidence_forecast
          arguments: {columns: cases rate case_share rate_contribution}
      - tbcast_parts_add_up:
          name: tbcast_sums_of_incidence_forecast
          arguments: {value: cases, within: method scenario}
    columns:
      - *location
      - *year
      - *sex
      - *age_level
      - *age_group
      - *age_start
      - *age_end
      - &method
        name: method
        data_type: varchar
        description: Forecasting method.
      - &scenario
        name: scenario
        data_type: varchar
        description: "projected, or fixed at one year's population."
      - {name: cases, data_type: double, description: "Median rate times central population, summed."}
      - {name: cases_lower, data_type: double, description: Lower bound of cases.}
      - {name: cases_upper, data_type: double, description: Upper bound of cases.}
      - {name: rate, data_type: double, description: "Cases per 100,000."}
      - {name: rate_lower, data_type: double, description: Lower bound of rate.}
      - {name: rate_upper, data_type: double, description: Upper bound of rate.}
      - {name: case_share, data_type: double, description: "Fraction of the sex's cases."}
      - {name: case_share_lower, data_type: double, description: Lower bound of case_share.}
      - {name: case_share_upper, data_type: double, description: Upper bound of case_share.}
      - name: rate_contribution
        data_type: double
        description: "Cases per 100,000 people of the sex at all ages."
      - {name: rate_contribution_lower, data_type: double, description: Lower bound of rate_contribution.}
      - {name: rate_contribution_upper, data_type: double, description: Upper bound of rate_contribution.}

  - name: tbcast__forecast_quantiles
    description: >
      Quantiles of the forecast counts, in the projected scenario. Grain: cell (location, year, sex,
      age level and group), method, measure, quantile.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_forecast_quantiles, arguments: {columns: cell method measure quantile}}
    columns:
      - *location
      - *year
      - *sex
      - *age_level
      - *age_group
      - *age_start
      - *age_end
      - *method
      - &measure
        name: measure
        data_type: varchar
        description: cases or deaths.
      - {name: quantile, data_type: double, description: "0.025, 0.1, 0.25, 0.5, 0.75, 0.9 or 0.975."}
      - {name: value, data_type: double, description: Number of cases or deaths.}

  - name: tbcast__end_tb_progress
    description: >
      Forecast falls from the baseline year, for the cells whose baseline is above zero. Grain: cell
      (location, year, sex, age level and group), method, scenario, measure.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_end_tb_progress, arguments: {columns: cell method scenario measure}}
      - tbcast_intervals_are_ordered:
          name: tbcast_intervals_of_end_tb_progress
          arguments: {columns: reduction, signed: true}
    columns:
      - *location
      - *year
      - *sex
      - *age_level
      - *age_group
      - *age_start
      - *age_end
      - *method
      - *scenario
      - *measure
      - name: reduction
        data_type: double
        description: "Fall in the rate of cases or the number of deaths, as a fraction."
      - {name: reduction_lower, data_type: double, description: Lower bound of reduction.}
      - {name: reduction_upper, data_type: double, description: Upper bound of reduction.}
      - name: target_reduction
        data_type: double
        description: The End TB target. Null except in milestone years.
      - {name: probability_of_target, data_type: double, description: Share of draws that meet the target.}

  - name: tbcast__attributable_fraction
    description: >
      Cases due to demographic change: I1 in the projected scenario against I0 in the fixed one.
      Grain: location, year, method.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_attributable_fraction, arguments: {columns: location year method}}
      - tbcast_intervals_are_ordered:
          name: tbcast_intervals_of_attributable_fraction
          arguments: {columns: attributable_fraction attributable_cases relative_excess, signed: true}
    columns:
      - *location
      - *year
      - *method
      - {name: attributable_fraction, data_type: double, description: (I1 - I0) / I1.}
      - name: attributable_fraction_lower
        data_type: double
        description: Lower bound of attributable_fraction.
      - name: attributable_fraction_upper
        data_type: double
        description: Upper bound of attributable_fraction.
      - {name: attributable_cases, data_type: double, description: I1 - I0.}
      - {name: attributable_cases_lower, data_type: double, description: Lower bound of attributable_cases.}
      - {name: attributable_cases_upper, data_type: double, description: Upper bound of attributable_cases.}
      - {name: relative_excess, data_type: double, description: (I1 - I0) / I0.}
      - {name: relative_excess_lower, data_type: double, description: Lower bound of relative_excess.}
      - {name: relative_excess_upper, data_type: double, description: Upper bound of relative_excess.}
      - name: cases_from_growth
        data_type: double
        description: "The part that the population's size alone would cause."
      - name: cases_from_ageing
        data_type: double
        description: "The rest, which is due to its mix of ages and sexes."

  - name: tbcast__mortality_forecast
    description: >
      Forecast TB deaths, in their own age bands, from the year after their last. Grain: cell
      (location, year, sex, age level and group), method, scenario.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_mortality_forecast, arguments: {columns: cell method scenario}}
      - tbcast_intervals_are_ordered:
          name: tbcast_intervals_of_mortality_forecast
          arguments: {columns: deaths rate}
      - tbcast_parts_add_up:
          name: tbcast_sums_of_mortality_forecast
          arguments: {value: deaths, within: method scenario}
    columns:
      - *location
      - *year
      - *sex
      - *age_level
      - *age_group
      - *age_start
      - *age_end
      - *method
      - *scenario
      - {name: deaths, data_type: double, description: "Median rate times central population, summed."}
      - {name: deaths_lower, data_type: double, description: Lower bound of deaths.}
      - {name: deaths_upper, data_type: double, description: Upper bound of deaths.}
      - {name: rate, data_type: double, description: "Deaths per 100,000."}
      - {name: rate_lower, data_type: double, description: Lower bound of rate.}
      - {name: rate_upper, data_type: double, description: Upper bound of rate.}

  - name: tbcast__monthly_forecast
    description: >
      TBATS forecast of the monthly cases of both sexes and all ages. Grain: location, month.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_monthly_forecast, arguments: {columns: location month}}
      - tbcast_intervals_are_ordered:
          name: tbcast_intervals_of_monthly_forecast
          arguments: {columns: cases}
    columns:
      - *location
      - {name: month, data_type: date, description: First day of the month.}
      - {name: cases, data_type: double, description: Median number of cases.}
      - {name: cases_lower, data_type: double, description: Lower bound of cases.}
      - {name: cases_upper, data_type: double, description: Upper bound of cases.}
      - name: seasonal_factor
        data_type: double
        description: The forecast over what it would be with no season.
