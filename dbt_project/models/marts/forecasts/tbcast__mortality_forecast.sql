select
    {{ tbcast_cell() }},
    method,
    scenario,
    {{ tbcast_with_bounds('value', 'deaths') }},
    {{ tbcast_with_bounds('rate', 'rate') }}
from {{ ref('fit_tbcast__forecast') }}
where result = 'forecast' and measure = 'deaths'
