table_name: tbcast_warnings
schema: main
sql: |
  select places.location_name, findings.detail, findings.remedy
  from tbcast__data_quality as findings
  inner join tbcast__locations as places on coalesce(findings.location = places.location, true)
  where findings.severity = 'warning'
columns:
- {column_name: location_name, type: VARCHAR}
- {column_name: detail, type: VARCHAR}
- {column_name: remedy, type: VARCHAR}
metrics: []
database_uuid: a0b66803-8664-57dc-84fe-40cfdd382d21
uuid: 792082cd-c5ef-5d49-8c1f-04c2c6c3ea6d
version: 1.0.0
