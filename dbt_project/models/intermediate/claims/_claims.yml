models:
  - name: int_tbcast__claimants
    description: People in the claims, counted by the step of the case definition that they reach.
