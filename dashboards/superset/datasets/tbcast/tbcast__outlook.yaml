table_name: tbcast__outlook
schema: main
columns:
- {column_name: location_name, type: VARCHAR}
- {column_name: is_group, type: BOOLEAN}
- {column_name: year, type: INTEGER}
- {column_name: date, type: DATE, is_dttm: true}
- {column_name: is_forecast, type: BOOLEAN}
- {column_name: deaths_are_forecast, type: BOOLEAN}
- {column_name: population, type: DOUBLE}
- {column_name: cases, type: DOUBLE}
- {column_name: cases_lower, type: DOUBLE}
- {column_name: cases_upper, type: DOUBLE}
- {column_name: rate, type: DOUBLE}
- {column_name: rate_lower, type: DOUBLE}
- {column_name: rate_upper, type: DOUBLE}
- {column_name: deaths, type: DOUBLE}
- {column_name: dalys, type: DOUBLE}
- {column_name: reduction, type: DOUBLE}
- {column_name: warnings, type: INTEGER}
metrics:
- {metric_name: Observed rate, expression: case when count(*) = 1 then max(rate) filter (where not is_forecast)
    end}
- {metric_name: Forecast rate, expression: case when count(*) = 1 then max(rate) filter (where is_forecast) end}
- {metric_name: Upper bound of rate, expression: case when count(*) = 1 then max(rate_upper) filter (where is_forecast)
    end}
- {metric_name: Lower bound of rate, expression: case when count(*) = 1 then max(rate_lower) filter (where is_forecast)
    end}
- {metric_name: Observed cases, expression: case when count(*) = 1 then max(cases) filter (where not is_forecast)
    end}
- {metric_name: Forecast cases, expression: case when count(*) = 1 then max(cases) filter (where is_forecast) end}
- {metric_name: Upper bound of cases, expression: case when count(*) = 1 then max(cases_upper) filter (where is_forecast)
    end}
- {metric_name: Lower bound of cases, expression: case when count(*) = 1 then max(cases_lower) filter (where is_forecast)
    end}
- {metric_name: Largest population, expression: max(population)}
database_uuid: a0b66803-8664-57dc-84fe-40cfdd382d21
uuid: 8d12688d-d2f5-5660-8481-bad37f598541
version: 1.0.0
