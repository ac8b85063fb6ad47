select location, input, year, outcome, events as cases
from {{ ref('int_tbcast__case_outcomes') }}
