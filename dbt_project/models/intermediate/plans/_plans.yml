models:
  - name: int_tbcast__plan_rows
    description: >-
      The rows of the planning inputs, once for each location that they apply to. `label` is the
      location as written.
  - name: int_tbcast__members_averted
    description: The cases that each intervention averts in a group's members, and with no name, all their cases.
