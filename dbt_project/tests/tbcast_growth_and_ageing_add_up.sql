select location, year, method
from {{ ref('tbcast__attributable_fraction') }}
where
    abs(cases_from_growth + cases_from_ageing - attributable_cases)
    > 1e-6 * greatest(1, abs(cases_from_growth), abs(cases_from_ageing))
