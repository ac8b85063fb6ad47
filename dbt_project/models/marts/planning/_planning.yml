models:
  - name: tbcast__trend_segments
    description: >-
      Joinpoint regression of the observed rate: the years in which its trend turned, and the pace
      between them. Grain: location, sex, measure, start_year.
    data_tests:
      - tbcast_grain:
          name: tbcast_grain_of_trend_segments
          arguments: {columns: location sex measure start_year}
      - tbcast_intervals_are_ordered:
          name: tbcast_intervals_of_trend_segments
          arguments: {columns: percent_per_year average_percent_per_year, signed: true}
    columns:
      - {name: location, data_type: varchar, description: '{{ doc("tbcast_location") }}'}
      - {name: sex, data_type: varchar, description: '{{ doc("tbcast_sex") }}'}
      - {name: measure, data_type: varchar, description: cases or deaths.}
      - {name: start_year, data_type: integer, description: "First year of the series, or a joinpoint."}
      - {name: end_year, data_type: integer, description: "The next joinpoint, or the last year of the series."}
      - name: percent_per_year
        data_type: double
        description: Change of the rate in this segment. Negative for a fall.
      - {name: percent_per_year_lower, data_type: double, description: Lower bound of percent_per_year.}
      - {name: percent_per_year_upper, data_type: double, description: Upper bound of percent_per_year.}
      - {name: average_percent_per_year, data_type: double, description: Change over the whole series.}
      - {name: average_percent_per_year_lower, data_type: double, description: Lower bound of average_percent_per_year.}
      - {name: average_percent_per_year_upper, data_type: double, description: Upper bound of average_percent_per_year.}
      - {name: basis, data_type: varchar, description: standardised (to WHO's standard) or crude.}

  - name: tbcast__change_decomposition
    description: >-
      The observed change in the count since the baseline year, in Das Gupta's three parts. It needs
      ages. Grain: location, sex, measure, year.
    data_tests:
      - tbcast_grain:
          name: tbcast_grain_of_change_decomposition
          arguments: {columns: location sex measure year}
      - tbcast_no_rows:
          name: tbcast_sums_of_change_decomposition
          arguments:
            condition: >-
              not coalesce(abs(from_growth + from_ageing + from_rates - change)
              <= 1e-5 * greatest(1, abs(from_growth), abs(from_rates)), false)
    columns:
      - {name: location, data_type: varchar, description: '{{ doc("tbcast_location") }}'}
      - {name: sex, data_type: varchar, description: '{{ doc("tbcast_sex") }}'}
      - {name: measure, data_type: varchar, description: cases or deaths.}
      - {name: year, data_type: integer, description: '{{ doc("tbcast_year") }}'}
      - {name: change, data_type: double, description: The year's count less the baseline year's.}
      - {name: from_growth, data_type: double, description: The part due to the population's size.}
      - {name: from_ageing, data_type: double, description: The part due to its mix of ages.}
      - {name: from_rates, data_type: double, description: The part due to the rates at each age.}

  - name: tbcast__case_detection
    description: >-
      Notified cases beside estimates of all who fell ill, in the years that have both. Grain: location,
      year.
    data_tests:
      - tbcast_grain:
          name: tbcast_grain_of_case_detection
          arguments: {columns: location year}
      - tbcast_no_rows:
          name: tbcast_intervals_of_case_detection
          arguments:
            condition: >-
              estimated not between estimated_lower and estimated_upper
              or detection_ratio not between detection_ratio_lower and detection_ratio_upper
              or abs(detection_ratio * estimated - notified) > 1e-6 * greatest(1, notified)
    columns:
      - {name: location, data_type: varchar, description: '{{ doc("tbcast_location") }}'}
      - {name: year, data_type: integer, description: '{{ doc("tbcast_year") }}'}
      - {name: notified, data_type: double, description: Notified cases.}
      - name: estimated
        data_type: double
        description: "Estimated incident cases. The bounds are those of the input, and null without them."
      - {name: estimated_lower, data_type: double, description: Lower bound of estimated.}
      - {name: estimated_upper, data_type: double, description: Upper bound of estimated.}
      - {name: detection_ratio, data_type: double, description: notified / estimated.}
      - {name: detection_ratio_lower, data_type: double, description: Lower bound of detection_ratio.}
      - {name: detection_ratio_upper, data_type: double, description: Upper bound of detection_ratio.}
      - {name: estimated_reduction, data_type: double, description: Fall of the estimated rate since the baseline year.}
      - {name: is_from_who, data_type: boolean, description: Whether the estimates are from WHO's file.}
      - name: has_detection_changed
        data_type: boolean
        description: Whether the ratio is more than a fifth away from the baseline year's.
