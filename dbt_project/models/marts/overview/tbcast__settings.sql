-- Lists become text, which every BI tool can show.
select
    {% for name, rule in tbcast_setting_rules().items() %}
        {{ "array_to_string(" ~ name ~ ", ', ') as " if rule.list }}{{ name }},
    {% endfor %}
    methods[1] as headline_method,
    {{ tbcast_is_simulated() }} as is_simulated,
    version
from {{ ref('stg_tbcast__settings') }}
