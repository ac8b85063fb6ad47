select severity, check_name, input, location, detail, remedy
from {{ ref('int_tbcast__findings') }}
{% for fit in ['forecast', 'apc'] %}
    union
    select severity, check_name, input, location, detail, remedy
    from {{ ref('fit_tbcast__' ~ fit) }}
    where result = 'finding'
{% endfor %}
