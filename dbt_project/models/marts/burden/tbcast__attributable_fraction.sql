select
    location,
    year,
    method,
    {{ tbcast_pivot_with_bounds('fraction', 'value', 'attributable_fraction') }},
    {{ tbcast_pivot_with_bounds('cases', 'value', 'attributable_cases') }},
    {{ tbcast_pivot_with_bounds('relative_excess', 'value', 'relative_excess') }},
    max(value) filter (where measure = 'from_growth') as cases_from_growth,
    max(value) filter (where measure = 'from_ageing') as cases_from_ageing
from {{ ref('fit_tbcast__forecast') }}
where result = 'attribution'
group by location, year, method
