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
),

-- The inputs as they were understood, so that saving a file in another way changes nothing.
input_rows as (
    select concat_ws('|', input, location, year, month, sex, age_start, age_end, known_value) as text
    from {{ ref('int_tbcast__counts') }}
    union all
    select concat_ws('|', location_group, member, year) as text from {{ ref('stg_tbcast__location_groups') }}
)

select
    totals.*,
    settings.interval_level,
    settings.is_simulated,
    {{ tbcast_literal(target.name) }} as target,
    settings.version,
    settings.seed,
    (select left(md5(cast(sum(md5_number_lower(input_rows.text)) as varchar)), 16) from input_rows) as input_digest,
    cast(totals.year - min(totals.year) over series + 1 as integer) as horizon
from totals
inner join settings on totals.method = settings.headline_method
window series as (partition by totals.location, totals.measure)
qualify totals.scenario = 'projected' or not bool_or(totals.scenario = 'projected') over series
