-- depends_on: {{ ref('stg_tbcast__settings') }}
with inputs (input, relation) as (
    values
    {% for name in tbcast_input_names() %}
        (
            '{{ name }}', cast({{ tbcast_literal(tbcast_relation_name(name)) }} as varchar)
        ){{ ',' if not loop.last }}
    {% endfor %}
)

select input, relation
from inputs
where relation is not null
