select
    {{ tbcast_cell() }},
    method,
    scenario,
    {{ tbcast_with_bounds('value', 'cases') }},
    {{ tbcast_with_bounds('rate', 'rate') }},
    {{ tbcast_with_bounds('share', 'case_share') }},
    {{ tbcast_with_bounds('contribution', 'rate_contribution') }}
from {{ ref('fit_tbcast__forecast') }}
where result = 'forecast' and measure = 'cases'
