-- What to publish, and whether this run may. Python models cannot see dbt's graph or selection.
{% set reason = tbcast_reason_not_to_publish() if execute else none %}

select
    marts.*,
    cast({{ tbcast_literal(reason) }} as varchar) as reason_not_to_publish,
    '{{ invocation_id }}' as invocation_id
from (
    values
    {% for mart in tbcast_rebuilt_marts() + ['publication', 'forecast_history'] %}
        {% set node = graph.nodes['model.tbcast.tbcast__' ~ mart] if execute else {'columns': {}} %}
        (
            'tbcast__{{ mart }}',
            {{ tbcast_literal(ref('tbcast__' ~ mart) | string) }},
            {{ tbcast_literal(node.description | trim) }},
            {{ tbcast_literal(node.columns | list) }},
            {{ tbcast_literal(node.columns.values() | map(attribute='description') | list) }}
        ){{ ',' if not loop.last }}
    {% endfor %}
) as marts (name, relation, description, column_names, column_descriptions)
