{% set reach = 1100 %}

with spans as (
    select
        *,
        make_date(min(year(first_day)) over one_input, 1, 1) as input_start,
        make_date(max(year(first_day)) over one_input, 12, 31) as input_end
    from {{ ref('int_tbcast__reported_spans') }}
    window one_input as (partition by input)
),

-- A place's own rate comes from about three years on each side of a run.
with_neighbours as (
    select
        *,
        sum(events) over (by_day range between interval {{ reach }} day preceding and current row) as events_before,
        last_day - greatest(input_start, first_day - {{ reach }}) + 1 as days_before,
        sum(events) over (by_day range between current row and interval {{ reach }} day following) as events_after,
        least(input_end, last_day + {{ reach }}) - first_day + 1 as days_after,
        count(*) over one_place / count(distinct year(first_day)) over one_place as spans_a_year
    from spans
    window one_place as (partition by input, location), by_day as (partition by input, location order by first_day)
),

runs as (
    select
        input, location, is_person_level, spans_a_year,
        last_day + 1 as run_start,
        coalesce(lead(first_day) over by_day - 1, input_end) as run_end,
        if(run_end = input_end, 'end', 'within') as side,
        events_before + coalesce(lead(events_after) over by_day, 0) as events_near,
        days_before + coalesce(lead(days_after) over by_day, 0) as days_near
    from with_neighbours
    window by_day as (partition by input, location order by first_day)
    union all
    select
        input, location, is_person_level, spans_a_year,
        input_start as run_start, first_day - 1 as run_end, 'start' as side,
        events_after as events_near, days_after as days_near
    from with_neighbours
    qualify row_number() over (partition by input, location order by first_day) = 1
)

select input, location, run_start, run_end, events_near / days_near as events_a_day
from runs
where
    -- A register may close for a holiday, and a weekly table has six empty days in each week.
    run_end - run_start + 1 > case
        when side = 'end' then 7
        when not is_person_level then 10
        else if(side = 'start', 15, 20)
    end
    -- The chance that all the events nearby fall outside the run is under 1 in 1,000. A year has
    -- many places for a run within it, so there the bar is higher.
    and events_near * ln(greatest(1 + (run_end - run_start + 1) / days_near, 1))
    > ln(1000 * if(side = 'within', spans_a_year, 1))
