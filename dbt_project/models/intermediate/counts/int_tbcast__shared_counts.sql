{% set year = 'input, location, year' %}
{% set unknown = tbcast_unknown_age() %}

with counted as (
    select
        {{ year }}, sex, age_start, age_end, value, known_value, origin,
        case
            when settings.unknown_cases = 'leave_out' then null
            when age_start = {{ unknown }} then 'unknown_age_shared'
            when sex = 'unknown' then 'unknown_sex_shared'
        end as shared_as,
        shared_as is null and (age_start = {{ unknown }} or sex = 'unknown') as is_left_out
    from {{ ref('int_tbcast__parts') }}
    cross join {{ ref('stg_tbcast__settings') }} as settings
    where input in ('notifications', 'tb_deaths')
),

-- What a reported total adds to the detail, or takes from it, is shared like cases of no age or sex.
usable as (
    select * from counted
    where not is_left_out and (shared_as is null or known_value > 0)
    union all by name
    select
        {{ year }}, origin, 'unknown' as sex, {{ unknown }} as age_start, {{ unknown }} as age_end,
        shortfall as value, shortfall as known_value, 'scaled_to_total' as shared_as
    from {{ ref('stg_tbcast__undercounts') }}
),

-- Detail that holds under half of a year's cases, or over twice as many, says too little of the rest.
years as (
    select
        {{ year }},
        sum(known_value) as total,
        bool_or(shared_as is not distinct from 'scaled_to_total') as has_total,
        (has_total and bool_or(value is null))
        or coalesce(sum(known_value) filter (where shared_as like 'unknown%') > total, false) as is_broken,
        coalesce(sum(known_value) filter (where age_start != {{ unknown }}), -1) as with_age,
        coalesce(sum(known_value) filter (where sex != 'unknown'), -1) as with_sex,
        is_broken or with_age not between total / 2 and total * 2 as lacks_ages,
        is_broken or with_sex not between total / 2 and total * 2 as lacks_sexes
    from usable
    group by {{ year }}
    having count(shared_as) > 0
),

relabelled as (
    select
        {{ year }}, usable.known_value, usable.origin,
        if(years.lacks_sexes, 'both', usable.sex) as own_sex,
        if(years.lacks_ages, 0, usable.age_start) as own_start,
        if(years.lacks_ages, {{ tbcast_open_end() }}, usable.age_end) as own_end,
        own_sex = 'unknown' or own_start = {{ unknown }} as is_to_share,
        if(is_to_share or usable.shared_as = 'scaled_to_total', usable.shared_as, null) as own_shared_as,
        if(years.has_total, coalesce(usable.value, 0), usable.value) as own_value
    from usable
    inner join years using ({{ year }})
),

coarsened as (
    select
        {{ year }}, own_sex, own_start, own_end, is_to_share, own_shared_as,
        {{ tbcast_complete_sum('own_value') }} as own_value,
        {{ tbcast_sum('known_value') }} as events,
        min(origin) as origin
    from relabelled
    group by all
),

known as (
    select * from coarsened
    where not is_to_share
),

bands as (
    select distinct {{ year }}, own_start, own_end from known
    union
    select own.input, own.location, own.year, own.own_start, own.own_end
    from coarsened as own
    anti join known
        on
            own.input = known.input and own.location = known.location and own.year = known.year
            and own.own_start <= known.own_end and own.own_end >= known.own_start
    where own.own_start != {{ unknown }}
),

-- The tiny second term serves a row that no known case matches: it follows the year's margins.
cells as (
    select
        {{ year }}, own_sex, own_start, own_end,
        coalesce(known.events, 0)
        + 1e-15 * (coalesce(sum(known.events) over (partition by {{ year }}, own_sex), 0) + 0.01)
        * (coalesce(sum(known.events) over (partition by {{ year }}, own_start, own_end), 0) + 0.01)
        / (coalesce(sum(known.events) over (partition by {{ year }}), 0) + 1) as weight
    from bands
    inner join (select distinct {{ year }}, own_sex from coarsened where own_sex != 'unknown') as sexes
        using ({{ year }})
    left join (select * from known where own_shared_as is null) as known using ({{ year }}, own_sex, own_start, own_end)
),

-- Shares are the steps of a rounded running sum, so that they add up exactly.
shares as (
    select
        cells.input, cells.location, cells.year, cells.own_sex, cells.own_start, cells.own_end,
        {% for name, end in [('up_to', 'current row'), ('below', '1 preceding')] %}
            round(own.events * coalesce(
                sum(cells.weight) over (one_row rows between unbounded preceding and {{ end }})
                / sum(cells.weight) over (one_row rows between unbounded preceding and unbounded following),
                0
            ), 6) as {{ name }},
        {% endfor %}
        own.own_shared_as, own.origin
    from coarsened as own
    inner join cells
        on
            own.input = cells.input and own.location = cells.location and own.year = cells.year
            and own.own_sex in ('unknown', cells.own_sex)
            and (own.own_start = {{ unknown }} or (own.own_start <= cells.own_end and own.own_end >= cells.own_start))
    where own.is_to_share
    window one_row as (
        partition by own.input, own.location, own.year, own.own_sex, own.own_start, own.own_end, own.own_shared_as
        order by cells.own_sex, cells.own_start, cells.own_end
    )
)

select * exclude (is_left_out) from counted
where is_left_out
union all by name
select * exclude (is_left_out) from usable
anti join years using ({{ year }})
union all by name
select
    {{ year }}, own_sex as sex, own_start as age_start, own_end as age_end, own_shared_as as shared_as, origin,
    own_value as value, events as known_value
from known
union all by name
select
    {{ year }}, own_sex as sex, own_start as age_start, own_end as age_end, own_shared_as as shared_as, origin,
    round(up_to - below, 6) as value, round(up_to - below, 6) as known_value
from shares
where up_to != below
