models:
  - name: int_tbcast__locations
    description: >-
      Every location, and whether it is selected by tbcast_locations, summed into a selected group,
      forecast for either reason, or read because it shares a group with one that is.
  - name: int_tbcast__members
    description: The members of each location that is read, in each year. One that is no group is its own.
  - name: int_tbcast__group_years
    description: Each group's years of each input, with the members that lack them.
  - name: int_tbcast__lent_cells
    description: For each member, the observed cells of the group that it borrows from.
  - name: int_tbcast__member_sums
    description: The members' estimates and populations, summed into each group's cells.
