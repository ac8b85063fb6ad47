{#- For the work models. dbt's own build aside and rename, which DuckDB's transactions make needless. -#}
{% materialization tbcast_table, default %}
    {{ return(tbcast.tbcast_create_or_replace('table')) }}
{% endmaterialization %}


{% materialization tbcast_view, default %}
    {{ return(tbcast.tbcast_create_or_replace('view')) }}
{% endmaterialization %}


{% macro tbcast_create_or_replace(kind) %}
    {% set existing, relation = load_cached_relation(this), this.incorporate(type=kind) %}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {% call statement('main') %}
        {% if existing and existing.type != kind %}drop {{ existing.type }} {{ existing }};{% endif %}
        create or replace {{ kind }} {{ relation }} as (
            {{ compiled_code }}
        )
    {% endcall %}
    {{ run_hooks(post_hooks, inside_transaction=true) }}
    {% do adapter.commit() %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {% do return({'relations': [relation]}) %}
{% endmacro %}
