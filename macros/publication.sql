{# The marts that a build makes afresh. dbt must know a model's refs before it knows its graph. #}
{% macro tbcast_rebuilt_marts() %}
    {% do return([
        'apc_drifts', 'apc_effects', 'apc_rates', 'apc_tests', 'attributable_fraction', 'backtest',
        'case_accounting', 'claims_cohort', 'daly', 'data_quality', 'end_tb_progress', 'fit_status',
        'forecast_quantiles', 'incidence', 'incidence_forecast', 'lee_carter_parameters', 'locations',
        'model_comparison', 'monthly_forecast', 'mortality_forecast', 'population_forecast',
        'residuals', 'settings', 'standardised_rates',
    ]) %}
{% endmacro %}


{% macro tbcast_build_time() -%}
    cast('{{ run_started_at.strftime("%Y-%m-%d %H:%M:%S.%f") }}' as timestamp)
{%- endmacro %}


{# Why this run's marts may be stale or untested, or none if they are one tested set. #}
{% macro tbcast_reason_not_to_publish() %}
    {% if flags.WHICH != 'build' %}
        {% do return('only `dbt build` runs the tests first') %}
    {% elif invocation_args_dict.get('empty') or invocation_args_dict.get('sample') %}
        {% do return('--empty and --sample leave rows out') %}
    {% endif %}
    {% for id, node in graph.nodes.items()
        if node.package_name == 'tbcast' and node.resource_type in ['model', 'test'] and id not in selected_resources
    %}
        {% do return('this build leaves out ' ~ node.name) %}
    {% endfor %}
    {% do return(none) %}
{% endmacro %}


{# Where earlier vintages are kept: this table, and the published copy, which outlives a warehouse. #}
{% macro tbcast_history_stores() %}
    {% if not execute %}
        {% do return([]) %}
    {% elif config.get('materialized') != 'table' %}
        {% do exceptions.raise_compiler_error(
            'tbcast__forecast_history would lose its vintages as anything but a table. '
            ~ 'Remove the +materialized setting that reaches it.'
        ) %}
    {% endif %}
    {% set stores = [this | string] if load_relation(this) else [] %}
    {% set folder = tbcast_checked_settings().publish_dir %}
    {% if folder %}
        {% set file = modules.re.sub('([*?[])', '[\\1]', folder) ~ '/tbcast__forecast_history.parquet' %}
        {% if run_query('select * from glob(' ~ tbcast_literal(file) ~ ')') | length %}
            {% do stores.append('read_parquet(' ~ tbcast_literal(file) ~ ', hive_partitioning = false)') %}
        {% endif %}
    {% endif %}
    {% do return(stores) %}
{% endmacro %}
