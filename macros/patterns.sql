{#
    SQL from the rows of tbcast_age_patterns and tbcast_date_patterns. Those are not seeds because
    DuckDB compiles a constant regex once, but a regex from a joined table once for every row.
#}

{% macro tbcast_any_pattern(rows) -%}
    concat_ws('|'{% for row in rows %}, {{ tbcast_literal(row.regex) }}{% endfor %})
{%- endmacro %}


{% macro tbcast_pattern_meaning(text, rows, matcher='regexp_full_match') -%}
    case
        {%- for row in rows %}
        when {{ matcher }}({{ text }}, {{ tbcast_literal(row.regex) }}) then {{ tbcast_literal(row.means) }}
        {%- endfor %}
    end
{%- endmacro %}


{% macro tbcast_rewritten(text, rows, options='g') -%}
    {{ 'regexp_replace(' * rows | length }}{{ text }}
    {%- for row in rows -%}
        , {{ tbcast_literal(row.regex) }}, {{ tbcast_literal(row.means | string) }}, '{{ options }}')
    {%- endfor %}
{%- endmacro %}
