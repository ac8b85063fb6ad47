table_name: tbcast_places
schema: main
sql: |
  select
      seen.location_name as place, seen.is_group, seen.year, seen.cases, seen.rate,
      ahead.year as last_year, ahead.rate as rate_then, seen.warnings
  from tbcast__outlook as seen
  inner join tbcast__locations as places on seen.location = places.location and seen.year = places.last_year
  left join tbcast__outlook as ahead
      on seen.location = ahead.location and ahead.is_forecast and ahead.year = (select max(year) from tbcast__outlook)
columns:
- {column_name: place, type: VARCHAR}
- {column_name: is_group, type: BOOLEAN}
- {column_name: year, type: INTEGER}
- {column_name: cases, type: DOUBLE}
- {column_name: rate, type: DOUBLE}
- {column_name: last_year, type: INTEGER}
- {column_name: rate_then, type: DOUBLE}
- {column_name: warnings, type: INTEGER}
metrics: []
database_uuid: a0b66803-8664-57dc-84fe-40cfdd382d21
uuid: 74f3b288-3ab9-5a57-a42b-537be1f30737
version: 1.0.0
