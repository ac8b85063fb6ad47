table_name: tbcast_targets
schema: main
sql: |
  select
      outlook.location_name, progress.year, progress.measure, progress.target_reduction as target,
      progress.reduction as forecast, progress.probability_of_target as chance
  from tbcast__end_tb_progress as progress
  inner join tbcast__outlook as outlook using (location, year, scenario)
  where progress.sex = 'both' and progress.age_level = 'all' and progress.target_reduction is not null
      and progress.method = (select headline_method from tbcast__settings)
columns:
- {column_name: location_name, type: VARCHAR}
- {column_name: year, type: INTEGER}
- {column_name: measure, type: VARCHAR}
- {column_name: target, type: DOUBLE}
- {column_name: forecast, type: DOUBLE}
- {column_name: chance, type: DOUBLE}
metrics: []
database_uuid: a0b66803-8664-57dc-84fe-40cfdd382d21
uuid: c668d2c3-7406-54b3-95b7-a52314170f70
version: 1.0.0
