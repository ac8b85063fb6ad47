{% macro tbcast_ledger() %}
    {% set root = graph.nodes['model.tbcast.stg_tbcast__settings'] %}
    {% do return(api.Relation.create(root.database, root.schema, 'tbcast_ledger')) %}
{% endmacro %}


{% macro tbcast_create_ledger() %}
    {% if execute %}
        create schema if not exists {{ tbcast_ledger().without_identifier() }};
        create table if not exists {{ tbcast_ledger() }} (
            model varchar primary key, step bigint, invocation varchar, started_at timestamp,
            project varchar, target varchar, has_all_rows boolean
        );
    {% endif %}
{% endmacro %}


{% macro tbcast_record_build() %}
    {% if execute %}
        {{ tbcast_create_ledger() }}
        insert or replace into {{ tbcast_ledger() }}
        select
            '{{ model.name }}', coalesce(max(step), 0) + 1, '{{ invocation_id }}', {{ tbcast_run_start() }},
            {{ tbcast_literal(project_name) }}, {{ tbcast_literal(target.name) }},
            {{ tbcast_literal(not tbcast_leaves_rows_out()) }}
        from {{ tbcast_ledger() }}
    {% endif %}
{% endmacro %}


{% macro tbcast_run_start() -%}
    cast('{{ run_started_at.strftime("%Y-%m-%d %H:%M:%S.%f") }}' as timestamp)
{%- endmacro %}


{% macro tbcast_leaves_rows_out() %}
    {% do return(true if invocation_args_dict.get('empty') or invocation_args_dict.get('sample') else false) %}
{% endmacro %}
