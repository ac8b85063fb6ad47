-- Each age level of each sex sums to the same total, and the two sexes sum to both.
{% set marts = [
    ('incidence', 'cases', "''"),
    ('population_forecast', 'population', "''"),
    ('incidence_forecast', 'cases', 'method || scenario'),
    ('mortality_forecast', 'deaths', 'method || scenario'),
    ('daly', 'daly', 'method'),
] %}

with sums as (
    {% for mart, value, variant in marts %}
        select
            '{{ mart }}' as mart, location, year, {{ variant }} as variant, age_level, sex = 'both' as is_both,
            if(count({{ value }}) = count(*), sum({{ value }}), null) as total
        from {{ ref('tbcast__' ~ mart) }}
        group by all
        {{ 'union all' if not loop.last }}
    {% endfor %}
)

select mart, location, year, variant
from sums
group by all
having max(total) - min(total) > 1e-9 * greatest(1, max(total))
