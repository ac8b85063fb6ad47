models:
  - name: int_tbcast__life_tables
    description: Supplied life expectancies, for each location that has TB deaths.
  - name: int_tbcast__mid_year_population
    description: Each location's population rows, from the best input that has the year.
  - name: int_tbcast__standards
    description: The published standard populations, and the user's own.
  - name: int_tbcast__cell_populations
    description: The population of every cell, observed or projected.
  - name: int_tbcast__modelled_populations
    description: The populations of the cells that the models see.
  - name: int_tbcast__demography
    description: What a population projection or a life table is built from.
  - name: int_tbcast__population_history
    description: The populations, in their own bands, of locations that may be projected from them alone.
