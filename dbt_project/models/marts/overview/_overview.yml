models:
  - name: tbcast__locations
    description: "The locations and groups of this build. Grain: location."
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_locations, arguments: {columns: location}}
    columns:
      - {name: location, data_type: varchar, description: '{{ doc("tbcast_location") }}'}
      - name: location_name
        data_type: varchar
        description: "The full name where the input gives one, else the same as location."
      - {name: is_group, data_type: boolean, description: Whether it is a sum of other locations.}
      - {name: first_year, data_type: integer, description: First year with usable cases. Null if there is none.}
      - {name: last_year, data_type: integer, description: Last year with usable cases.}

  - name: tbcast__publication
    description: "The last build that made every mart. Grain: one row."
    data_tests:
      - tbcast_grain: {name: tbcast_grain_of_publication, arguments: {columns: version}}
    columns:
      - {name: built_at, data_type: timestamp, description: "Start of the build, in UTC."}
      - name: format_version
        data_type: integer
        description: Version of the layout of the marts and the published copy.
      - {name: version, data_type: varchar, description: Version of tbcast.}
      - name: project
        data_type: varchar
        description: "The dbt project that, with the target, owns the published copy."
      - {name: target, data_type: varchar, description: The dbt target that built the marts.}
      - {name: removed_vintages, data_type: varchar, description: Vintages taken out of the history for good.}
