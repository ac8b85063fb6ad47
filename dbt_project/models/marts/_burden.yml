models:
  - name: tbcast__daly
    description: >
      Years of healthy life lost to TB, by incidence. A year with only cases or only deaths holds
      the part that can be computed. Grain: cell (location, year, sex, age level and group), method.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_daly, arguments: {columns: cell method}}
      - tbcast_intervals_are_ordered:
          name: tbcast_intervals_of_daly
          arguments: {columns: yll yld daly yll_rate yld_rate daly_rate}
      - tbcast_parts_add_up:
          name: tbcast_sums_of_daly
          arguments: {value: daly, within: method}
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
      - name: method
        data_type: varchar
        description: "observed, or a forecasting method in the projected scenario."
      - {name: yll, data_type: double, description: Years of life lost to death.}
      - {name: yll_lower, data_type: double, description: Lower bound of yll.}
      - {name: yll_upper, data_type: double, description: Upper bound of yll.}
      - {name: yld, data_type: double, description: Years lived with disability.}
      - {name: yld_lower, data_type: double, description: Lower bound of yld.}
      - {name: yld_upper, data_type: double, description: Upper bound of yld.}
      - {name: daly, data_type: double, description: yll + yld.}
      - {name: daly_lower, data_type: double, description: Lower bound of daly.}
      - {name: daly_upper, data_type: double, description: Upper bound of daly.}
      - {name: yll_rate, data_type: double, description: "yll per 100,000."}
      - {name: yll_rate_lower, data_type: double, description: Lower bound of yll_rate.}
      - {name: yll_rate_upper, data_type: double, description: Upper bound of yll_rate.}
      - {name: yld_rate, data_type: double, description: "yld per 100,000."}
      - {name: yld_rate_lower, data_type: double, description: Lower bound of yld_rate.}
      - {name: yld_rate_upper, data_type: double, description: Upper bound of yld_rate.}
      - {name: daly_rate, data_type: double, description: "daly per 100,000."}
      - {name: daly_rate_lower, data_type: double, description: Lower bound of daly_rate.}
      - {name: daly_rate_upper, data_type: double, description: Upper bound of daly_rate.}
      - {name: duration, data_type: double, description: Mean years that a case lasts.}
      - {name: onset_age, data_type: double, description: Mean age at onset.}
