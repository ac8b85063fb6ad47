models:
  - name: int_tbcast__targets
    description: The built-in targets and the user's, once for each location.
  - name: int_tbcast__vintages
    description: >
      The history of the warehouse and of the published copy, with this build's forecast if the
      marts are one whole, tested set. A removed vintage keeps one empty row.
    config:
      pre_hook: "{{ tbcast_hand_over_run() }}"
  - name: int_tbcast__headline_totals
    description: What a new vintage would hold, with the facts of this build.
  - name: int_tbcast__headline_cells
    description: People, cases, deaths and DALYs in every cell, observed and then by the headline forecast.
  - name: int_tbcast__count_balance
    description: The sums of tbcast__counts beside tbcast__outlook.
