models:
  - name: int_tbcast__locations
    description: Every location, and whether tbcast_locations selects it.
  - name: int_tbcast__members
    description: The members of each selected location in each year. One that is no group is its own.
  - name: int_tbcast__group_years
    description: Each group's years of each input, with the members that lack them.
