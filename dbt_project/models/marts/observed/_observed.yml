models:
  - name: tbcast__claims_cohort
    description: >-
      People whom each step of the case definition leaves out of the claims. Those who remain after
      the last step are the cases. Grain: location, step.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_claims_cohort, arguments: {columns: location step}}
    columns:
      - {name: location, data_type: varchar, description: '{{ doc("tbcast_location") }}'}
      - {name: step_number, data_type: integer, description: Order of the step.}
      - {name: step, data_type: varchar, description: "no_tb_diagnosis, latent_only, washout, hiv or no_drug."}
      - {name: description, data_type: varchar, description: Whom the step leaves out.}
      - {name: people_left_out, data_type: bigint, description: People left out at this step.}
      - {name: people_remaining, data_type: bigint, description: People who remain after it.}

  - name: tbcast__claims_by_year
    description: >-
      The steps of claims_cohort in each year. A person counts in the year of the diagnosis that makes
      them a case, or else of their first. Grain: location, year, step.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_claims_by_year, arguments: {columns: location year step}}
    columns:
      - {name: location, data_type: varchar, description: '{{ doc("tbcast_location") }}'}
      - {name: year, data_type: integer, description: Calendar year.}
      - {name: step_number, data_type: integer, description: Order of the step.}
      - {name: step, data_type: varchar, description: "no_tb_diagnosis, latent_only, washout, hiv or no_drug."}
      - {name: description, data_type: varchar, description: Whom the step leaves out.}
      - {name: people_left_out, data_type: bigint, description: People left out at this step.}
      - {name: people_remaining, data_type: bigint, description: People who remain after it.}
      - name: strict_cases
        data_type: bigint
        description: At the last step, the cases by the rule of two drugs within 90 days. Null at the others.
      - name: year_left_out_because
        data_type: varchar
        description: "washout, diagnoses_missing, dispensings_missing or no_tb_code. Null if the year counts."

  - name: tbcast__incidence
    description: >-
      Cases, notified or from claims, and crude rates. A year with no data has no rows. Grain: cell (location, year,
      sex, age level and group).
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_incidence, arguments: {columns: cell}}
      - tbcast_intervals_are_ordered: {name: tbcast_intervals_of_incidence, arguments: {columns: rate}}
      - tbcast_parts_add_up: {name: tbcast_sums_of_incidence, arguments: {value: cases}}
    columns:
      - {name: location, data_type: varchar, description: '{{ doc("tbcast_location") }}'}
      - {name: year, data_type: integer, description: '{{ doc("tbcast_year") }}'}
      - {name: sex, data_type: varchar, description: '{{ doc("tbcast_sex") }}'}
      - {name: age_level, data_type: varchar, description: '{{ doc("tbcast_age_level") }}'}
      - {name: age_group, data_type: varchar, description: '{{ doc("tbcast_age_group") }}'}
      - {name: age_start, data_type: integer, description: '{{ doc("tbcast_age_start") }}'}
      - {name: age_end, data_type: integer, description: '{{ doc("tbcast_age_end") }}'}
      - {name: cases, data_type: double, description: Notified cases. Null where a value is missing.}
      - {name: population, data_type: double, description: Mid-year population.}
      - name: rate
        data_type: double
        description: "Cases per 100,000. The interval is Byar's, and exact under 10 cases."
      - {name: rate_lower, data_type: double, description: Lower bound of rate.}
      - {name: rate_upper, data_type: double, description: Upper bound of rate.}

  - name: tbcast__location_comparison
    description: >-
      Each member's cases against those expected at its group's rates by age and sex, in the years
      that all members have. A location in no group has no rows. Grain: location, location_group, year.
    data_tests:
      - tbcast_grain:
          name: tbcast_grain_of_location_comparison
          arguments: {columns: location location_group year}
    columns:
      - {name: location, data_type: varchar, description: The member's name or code.}
      - {name: location_group, data_type: varchar, description: The group that it is compared with.}
      - {name: year, data_type: integer, description: '{{ doc("tbcast_year") }}'}
      - {name: cases, data_type: double, description: Notified cases.}
      - name: expected_cases
        data_type: double
        description: "Cases at the group's rates of that year, in the ages and sexes that all members share."
      - name: ratio
        data_type: double
        description: "Cases over expected cases, or null if none is expected. The interval is Byar's, and exact under 10 cases."
      - {name: ratio_lower, data_type: double, description: Lower bound of ratio.}
      - {name: ratio_upper, data_type: double, description: Upper bound of ratio.}
      - name: smoothed_ratio
        data_type: double
        description: "The ratio, drawn towards 1 as far as its cases are few. Rank by this one."
      - {name: smoothed_ratio_lower, data_type: double, description: Lower bound of smoothed_ratio.}
      - {name: smoothed_ratio_upper, data_type: double, description: Upper bound of smoothed_ratio.}

  - name: tbcast__monthly_cases
    description: >-
      Notified cases of both sexes and all ages, in each month that is covered. Grain: location,
      month.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_monthly_cases, arguments: {columns: location month}}
    columns:
      - {name: location, data_type: varchar, description: '{{ doc("tbcast_location") }}'}
      - {name: month, data_type: date, description: First day of the month.}
      - {name: cases, data_type: double, description: Notified cases. Null where a value is missing.}

  - name: tbcast__mortality
    description: >-
      Observed TB deaths and crude rates. A year with no data has no rows. Grain: cell (location, year,
      sex, age level and group).
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_mortality, arguments: {columns: cell}}
      - tbcast_intervals_are_ordered: {name: tbcast_intervals_of_mortality, arguments: {columns: rate}}
      - tbcast_parts_add_up: {name: tbcast_sums_of_mortality, arguments: {value: deaths}}
    columns:
      - {name: location, data_type: varchar, description: '{{ doc("tbcast_location") }}'}
      - {name: year, data_type: integer, description: '{{ doc("tbcast_year") }}'}
      - {name: sex, data_type: varchar, description: '{{ doc("tbcast_sex") }}'}
      - {name: age_level, data_type: varchar, description: '{{ doc("tbcast_age_level") }}'}
      - {name: age_group, data_type: varchar, description: '{{ doc("tbcast_age_group") }}'}
      - {name: age_start, data_type: integer, description: '{{ doc("tbcast_age_start") }}'}
      - {name: age_end, data_type: integer, description: '{{ doc("tbcast_age_end") }}'}
      - {name: deaths, data_type: double, description: TB deaths. Null where a value is missing.}
      - {name: population, data_type: double, description: Mid-year population.}
      - name: rate
        data_type: double
        description: "Deaths per 100,000. The interval is Byar's, and exact under 10 deaths."
      - {name: rate_lower, data_type: double, description: Lower bound of rate.}
      - {name: rate_upper, data_type: double, description: Upper bound of rate.}

  - name: tbcast__standardised_rates
    description: >-
      Directly age-standardised rates, for the years with no missing cell. Grain: location, year,
      sex, standard.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_standardised_rates, arguments: {columns: location year sex standard}}
      - tbcast_intervals_are_ordered: {name: tbcast_intervals_of_standardised_rates, arguments: {columns: rate}}
    columns:
      - {name: location, data_type: varchar, description: '{{ doc("tbcast_location") }}'}
      - {name: year, data_type: integer, description: '{{ doc("tbcast_year") }}'}
      - {name: sex, data_type: varchar, description: '{{ doc("tbcast_sex") }}'}
      - {name: standard, data_type: varchar, description: "who, segi, european, china_2010 or custom."}
      - {name: ages_covered, data_type: varchar, description: The ages that have cases counted and people; 0+ is all.}
      - {name: rate, data_type: double, description: "Cases per 100,000, with Dobson's interval."}
      - {name: rate_lower, data_type: double, description: Lower bound of rate.}
      - {name: rate_upper, data_type: double, description: Upper bound of rate.}
