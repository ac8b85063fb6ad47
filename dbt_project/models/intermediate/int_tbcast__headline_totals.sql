-- The headline forecast for both sexes and all ages: projected where there is a projection.
with settings as (
    select * from {{ ref('tbcast__settings') }}
),

totals as (
    {% for measure, mart in [('cases', 'incidence'), ('deaths', 'mortality')] %}
        {{ 'union all' if not loop.first }}
        select
            location, '{{ measure }}' as measure, year, method, scenario,
            {{ tbcast_with_bounds(measure, 'forecast') }},
            rate, rate_lower, rate_upper
        from {{ ref('tbcast__' ~ mart ~ '_forecast') }}
        where sex = 'both' and age_level = 'all'
    {% endfor %}
)

select
    totals.*,
    settings.interval_level,
    settings.is_simulated,
    cast(totals.year - min(totals.year) over series + 1 as integer) as horizon
from totals
inner join settings on totals.method = settings.headline_method
window series as (partition by totals.location, totals.measure)
qualify totals.scenario = 'projected' or not bool_or(totals.scenario = 'projected') over series
