select
    {{ tbcast_cell() }},
    events as cases,
    population,
    100000 * events / nullif(population, 0) as rate,
    {% for side in ['lower', 'upper'] %}
        100000 * {{ tbcast_count_bound('events', side) }} / nullif(population, 0) as rate_{{ side }}{{ ',' if not loop.last }}
    {% endfor %}
from {{ ref('int_tbcast__cells') }}
{{ tbcast_join_poisson_limits('events') }}
where measure = 'cases'
