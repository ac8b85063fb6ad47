{% macro tbcast_count_bound(count, side) -%}
    {%- set n = count if side == 'lower' else '(' ~ count ~ ' + 1)' -%}
    case
        when {{ count }} < 10 then limits.count_{{ side }}
        else {{ n }} * pow(1 - 1 / (9 * {{ n }}) {{ '-' if side == 'lower' else '+' }} limits.z / (3 * sqrt({{ n }})), 3)
    end
{%- endmacro %}


{% macro tbcast_join_poisson_limits(count) -%}
    left join {{ ref('int_tbcast__poisson_limits') }} as limits
        on cast(floor(least({{ count }}, 10) * 1000) as integer) = limits.thousandths
{%- endmacro %}


{% macro tbcast_rate_with_bounds(count, population) -%}
    100000 * {{ count }} / nullif({{ population }}, 0) as rate
    {%- for side in ['lower', 'upper'] -%}
        , 100000 * {{ tbcast_count_bound(count, side) }} / nullif({{ population }}, 0) as rate_{{ side }}
    {%- endfor %}
{%- endmacro %}


{% macro tbcast_observed_rates(measure) -%}
    select
        location, year, sex, age_level, age_group, age_start,
        nullif(age_end, {{ tbcast_open_end() }}) as age_end,
        events as {{ measure }},
        population,
        {{ tbcast_rate_with_bounds('events', 'population') }}
    from {{ ref('int_tbcast__cells') }}
    {{ tbcast_join_poisson_limits('events') }}
    where measure = '{{ measure }}'
{%- endmacro %}
