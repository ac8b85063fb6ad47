select
    {{ tbcast_cell() }},
    events as cases,
    population,
    {{ tbcast_rate_with_bounds('events', 'population') }}
from {{ ref('int_tbcast__cells') }}
{{ tbcast_join_poisson_limits('events') }}
where measure = 'cases'
