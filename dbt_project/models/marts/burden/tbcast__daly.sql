select
    {{ tbcast_cell() }},
    method,
    {% for part in ['yll', 'yld', 'daly'] %}
        {{ tbcast_pivot_with_bounds(part, 'value', part) }},
    {% endfor %}
    {% for part in ['yll', 'yld', 'daly'] %}
        {{ tbcast_pivot_with_bounds(part, 'rate', part ~ '_rate') }},
    {% endfor %}
    max(duration) as duration,
    max(onset_age) as onset_age
from {{ ref('fit_tbcast__forecast') }}
where result = 'daly'
group by all
