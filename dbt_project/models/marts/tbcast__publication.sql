{% for mart in tbcast_rebuilt_marts() %}
-- depends_on: {{ ref('tbcast__' ~ mart) }}
{% endfor %}
-- depends_on: {{ ref('int_tbcast__case_balance') }}

select
    {{ tbcast_build_time() }} as built_at,
    1 as format_version,
    version
from {{ ref('tbcast__settings') }}
