models:
  - name: int_tbcast__daly_groups
    description: The age groups that a location's cases and TB deaths share.
  - name: int_tbcast__death_bands
    description: TB deaths in their own bands, which may be finer than the population's.
  - name: int_tbcast__age_bounds
    description: Each age at which a band could start, and whether the location's data resolve it.
  - name: int_tbcast__age_groups
    description: The detail, broad and all-age groups of each location and measure.
  - name: int_tbcast__summary_bands
    description: Rows such as 18+ or 15-44, which overlap a finer set of bands and are left out like totals.
