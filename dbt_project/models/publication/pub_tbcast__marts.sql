{{ config(materialized='view') }}

{% for mart in tbcast_rebuilt_marts() %}
-- depends_on: {{ ref('tbcast__' ~ mart) }}
{% endfor %}
-- depends_on: {{ ref('int_tbcast__case_balance') }}

select *
from (
    values
    {% for mart in tbcast_rebuilt_marts() + ['publication', 'forecast_history'] %}
        {% set node = graph.nodes['model.tbcast.tbcast__' ~ mart] if execute else {'columns': {}} %}
        (
            'tbcast__{{ mart }}',
            {{ tbcast_literal(node.relation_name | trim) }},
            {{ tbcast_literal(node.description | trim) }},
            {{ tbcast_literal(node.columns | list) }},
            {{ tbcast_literal(node.columns.values() | map(attribute='description') | list) }}
        ){{ ',' if not loop.last }}
    {% endfor %}
) as marts (name, relation, description, column_names, column_descriptions)
