-- Every estimate is finite and lies within its bounds. NaN would pass a plain comparison.
{% set estimates = {
    'incidence': ['rate'],
    'lee_carter_parameters': ['estimate'],
    'population_forecast': ['population', 'population_share'],
    'incidence_forecast': ['cases', 'rate', 'case_share', 'rate_contribution'],
    'mortality_forecast': ['deaths', 'rate'],
    'monthly_forecast': ['cases'],
    'daly': ['yll', 'yld', 'daly', 'yll_rate', 'yld_rate', 'daly_rate'],
    'standardised_rates': ['rate'],
    'apc_effects': ['relative_risk'],
    'apc_drifts': ['percent_per_year'],
    'apc_rates': ['rate'],
    'end_tb_progress': ['reduction'],
    'attributable_fraction': ['attributable_fraction', 'attributable_cases', 'relative_excess'],
} %}
{% set signed = ['lee_carter_parameters', 'end_tb_progress', 'attributable_fraction', 'apc_drifts'] %}

{% for mart, columns in estimates.items() %}
    select '{{ mart }}' as mart, location
    from {{ ref('tbcast__' ~ mart) }}
    where
        {% for name in columns %}
            ({{ name }} is not null and not coalesce(
                isfinite({{ name }}_upper - {{ name }}_lower)
                and {{ name }} between {{ name }}_lower and {{ name }}_upper
                and {{ 'true' if mart in signed else name ~ '_lower >= 0' }},
                false
            )) {{ 'or' if not loop.last }}
        {% endfor %}
    {{ 'union all' if not loop.last }}
{% endfor %}
