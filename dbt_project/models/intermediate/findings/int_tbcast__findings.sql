{{ config(materialized='view') }}

{% for part in ['inputs', 'coverage', 'cells', 'trends', 'claims'] %}
    select severity, check_name, input, location, detail, remedy
    from {{ ref('int_tbcast__findings_on_' ~ part) }}
    {{ 'union' if not loop.last }}
{% endfor %}
