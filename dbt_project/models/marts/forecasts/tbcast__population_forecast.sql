select
    {{ tbcast_cell() }},
    {{ tbcast_with_bounds('value', 'population') }},
    {{ tbcast_with_bounds('share', 'population_share') }},
    model as source
from {{ ref('fit_tbcast__forecast') }}
where result = 'population'
