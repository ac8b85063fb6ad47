select
    location,
    make_date(year, month, 1) as month,
    {{ tbcast_with_bounds('value', 'cases') }},
    seasonal_factor
from {{ ref('fit_tbcast__monthly') }}
where result = 'month'
