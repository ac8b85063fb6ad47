with yearly as (
    select input, location, year(first_day) as year, sum(events) as events
    from {{ ref('int_tbcast__reported_spans') }}
    group by all
),

touched as (
    select
        *,
        least(run_end, make_date(year, 12, 31)) - greatest(run_start, make_date(year, 1, 1)) + 1 as days_missing
    from (
        select *, unnest(generate_series(year(run_start - 1), year(run_end + 1))) as year
        from {{ ref('int_tbcast__missing_runs') }}
    )
),

uncovered as (
    select touched.input, touched.location, touched.year
    from touched
    left join yearly
        on touched.input = yearly.input and touched.location is not distinct from yearly.location and touched.year = yearly.year
    where
        touched.days_missing >= 365
        or (touched.days_missing > 7 and touched.days_missing * touched.events_a_day >= 5)
        -- A stray date beside a run makes no year.
        or 365 * touched.events_a_day > greatest(4 * yearly.events, yearly.events + 10)
),

places as (
    select distinct input, location from yearly
    where location is not null
    union
    select inputs.input, listed.member as location
    from (select distinct given.input from yearly as given) as inputs
    cross join {{ ref('stg_tbcast__location_groups') }} as listed
)

select input, location, cast(year as integer) as year from uncovered
where location is not null
union
select places.input, places.location, cast(uncovered.year as integer) as year
from uncovered
inner join places on uncovered.input = places.input
where uncovered.location is null
