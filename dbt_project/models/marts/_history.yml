models:
  - name: tbcast__forecast_history
    description: >
      Each vintage of the headline forecast for both sexes and all ages, beside what was later
      observed. It cannot be rebuilt from the inputs. Grain: vintage, location, measure, year.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_forecast_history, arguments: {columns: vintage location measure year}}
    columns:
      - {name: vintage, data_type: timestamp, description: "Start of the build that made the forecast, in UTC."}
      - name: location
        data_type: varchar
        description: "The location's name or code, as in the input. A group is a location too."
      - {name: measure, data_type: varchar, description: cases or deaths.}
      - {name: year, data_type: integer, description: Calendar year.}
      - {name: horizon, data_type: integer, description: Years after the last that was observed then.}
      - {name: method, data_type: varchar, description: The headline method then.}
      - {name: scenario, data_type: varchar, description: "projected, or fixed where there was no projection."}
      - {name: interval_level, data_type: double, description: Level of the intervals then.}
      - {name: forecast, data_type: double, description: Number of cases or deaths forecast.}
      - {name: forecast_lower, data_type: double, description: Lower bound of forecast.}
      - {name: forecast_upper, data_type: double, description: Upper bound of forecast.}
      - {name: rate, data_type: double, description: "The forecast per 100,000."}
      - {name: rate_lower, data_type: double, description: Lower bound of rate.}
      - {name: rate_upper, data_type: double, description: Upper bound of rate.}
      - name: observed
        data_type: double
        description: The number in the latest inputs that had this year. Null until then.
      - {name: observed_rate, data_type: double, description: "The observed number per 100,000."}
      - {name: is_simulated, data_type: boolean, description: Whether the inputs were the simulated example.}
      - {name: target, data_type: varchar, description: "The dbt target that built it. Null, like the next three, before 1.1.0."}
      - {name: version, data_type: varchar, description: Version of tbcast then.}
      - {name: seed, data_type: integer, description: Seed of the draws then.}
      - {name: input_digest, data_type: varchar, description: "Digest of the inputs' values, whatever their files' layout."}

  - name: tbcast__publication
    description: >
      The last build that made every mart. Grain: one row.
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_publication, arguments: {columns: version}}
    columns:
      - {name: built_at, data_type: timestamp, description: "Start of the build, in UTC."}
      - {name: format_version, data_type: integer, description: Version of the layout of the marts and the published copy.}
      - {name: version, data_type: varchar, description: Version of tbcast.}
      - {name: project, data_type: varchar, description: "The dbt project that, with the target, owns the published copy."}
      - {name: target, data_type: varchar, description: The dbt target that built the marts.}
      - {name: removed_vintages, data_type: varchar, description: Vintages taken out of the history for good.}
