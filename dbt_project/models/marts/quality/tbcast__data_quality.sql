select severity, check_name, input, location, detail, remedy
from {{ ref('int_tbcast__findings') }}
{% for fit in tbcast_fits() %}
    union
    select severity, check_name, input, location, detail, remedy
    from {{ tbcast_results(fit, 'findings') }}
{% endfor %}
