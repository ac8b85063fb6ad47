table_name: tbcast_ages
schema: main
sql: |
  with members as (
      select location, location_group, year from tbcast__location_comparison
      union
      select location, location, last_year from tbcast__locations
  )
  select places.location_name, counts.year, counts.sex, counts.age_group, counts.population, counts.cases
  from tbcast__counts as counts
  inner join members on counts.location = members.location and counts.year = members.year
  inner join tbcast__locations as places on members.location_group = places.location and members.year = places.last_year
  where counts.cases is not null
columns:
- {column_name: location_name, type: VARCHAR}
- {column_name: year, type: INTEGER}
- {column_name: sex, type: VARCHAR}
- {column_name: age_group, type: VARCHAR}
- {column_name: population, type: DOUBLE}
- {column_name: cases, type: DOUBLE}
metrics:
- {metric_name: Cases, expression: sum(cases)}
- {metric_name: 'Cases per 100,000', expression: 100000 * sum(cases) / sum(population)}
database_uuid: a0b66803-8664-57dc-84fe-40cfdd382d21
uuid: a88c92a7-d78a-51d3-8611-2706196c9d62
version: 1.0.0
