models:
  - name: int_tbcast__claims
    description: >-
      Every row of diagnoses, dispensings and persons, decoded, with a hash for the person. A date is
      the days from `first_day` to `last_day` that it could be.
  - name: int_tbcast__diagnosed
    description: >-
      One row for each person with a diagnosis, with the day that dates them and their outcome before
      the washout. `strict_day` dates them by two drugs within 90 days.
  - name: int_tbcast__people
    description: The same people, with their location, sex and age on that day.
  - name: int_tbcast__claims_spans
    description: The days or months in which each file has rows, by location and as a whole.
  - name: int_tbcast__claims_years
    description: Each location's years, with the reason if one gives no count.
  - name: int_tbcast__unmatched_drugs
    description: The commonest drug texts of people with a TB code and no drug, if five people share them.
  - name: int_tbcast__claims__errors
    description: Why the claims can give no cases. Any row here stops the build.
  - name: int_tbcast__claimants
    description: People in the claims, counted by the step of the case definition that they reach.
  - name: int_tbcast__claims_steps
    description: The steps of the case definition, for each selected location and year.
