-- depends_on: {{ ref('stg_tbcast__settings') }}
{% set own_aliases = tbcast_relation('aliases') %}

with aliases as (
    select kind, meaning, unnest(string_split(labels, '|')) as label, 2 as priority
    from {{ ref('tbcast_label_aliases') }}
    {% if own_aliases %}
        union all
        select kind, meaning, unnest(string_split(labels, '|')) as label, 1 as priority
        from {{ own_aliases }}
    {% endif %}
)

select kind, meaning, label, {{ tbcast_label_key('label') }} as label_key
from aliases
qualify row_number() over (partition by kind, label_key order by priority, meaning, label) = 1
