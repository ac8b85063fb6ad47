{% macro tbcast_result_table(fit, kind) -%}
    {%- set model = ref('fit_tbcast__' ~ fit) -%}
    {%- set table = api.Relation.create(model.database, model.schema, model.identifier ~ '__' ~ kind) -%}
    {#- The second table is the model's own, which `dbt build --empty` leaves empty. -#}
    (select * from {{ table }} where exists (select 1 from {{ model }}))
{%- endmacro %}


{% macro tbcast_results(fit, kind) -%}
    {%- if fit == 'forecast' -%}
        ({{ tbcast_result_table(fit, kind) }} union all {{ tbcast_result_table('group_forecast', kind) }})
    {%- else -%}
        {{ tbcast_result_table(fit, kind) }}
    {%- endif -%}
{%- endmacro %}


{% macro tbcast_fits() %}
    {% do return(['lee_carter', 'forecast', 'monthly', 'apc', 'backtest']) %}
{% endmacro %}
