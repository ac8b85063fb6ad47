with counted as (
    select * from {{ ref('int_tbcast__counts') }}
    semi join (select * from {{ ref('int_tbcast__totals_and_parts') }} where is_part) as parts
        using (input, location, year, sex, age_start, age_end, total_depth)
    where input in ('notifications', 'tb_deaths', 'deaths') and known_value is not null
),

-- A null location is the whole input, whose gaps show even where each place has few cases.
months as (
    select
        input, location, year, month,
        {{ tbcast_sum('known_value') }} as events,
        bit_or(coalesce(days, 0)) as days,
        bool_or(is_person_level) as is_person_level
    from counted
    group by grouping sets ((input, location, year, month), (input, year, month))
),

-- Counts of a year, a half or a quarter are often dated by one of its months.
own_steps as (
    select
        input, location,
        cast(12 / count(distinct month) as integer) as step,
        count(distinct year) > 1 and count(distinct month) in (1, 2, 4) as is_repeated,
        list_sort(list(distinct month)) as own_months,
        is_repeated and own_months = range(own_months[1], 13, step) as is_even,
        bit_count(bit_or(days) & {{ 2 ** 28 - 4 }}) > 2 as has_days
    from months
    where month is not null
    group by input, location
),

stepped as (
    select
        months.*,
        case
            when
                months.month is null
                or 2 * sum(months.events) filter (where months.month is null) over one_year
                > sum(months.events) over one_year
                then 12
            else greatest(if(own.is_even, own.step, 1), if(whole.is_even, whole.step, 1))
        end as step,
        -- The first and last days of a month may only stand for the month.
        whole.has_days
        and (bit_count(bit_or(months.days) over one_year & {{ 2 ** 28 - 4 }}) > 1 or count(*) over one_year < 3) as is_daily
    from months
    left join own_steps as own on months.input = own.input and months.location is not distinct from own.location
    left join own_steps as whole on months.input = whole.input and whole.location is null
    window one_year as (partition by months.input, months.location, months.year)
    -- A few cases with no month say nothing about which months were reported.
    qualify
        months.month is not null or count(*) over one_year = 1 or 2 * months.events > sum(months.events) over one_year
),

spans as (
    select
        input, location, is_person_level, events,
        make_date(year, (coalesce(month, 1) - 1) // step * step + 1, 1) as first_day,
        cast(first_day + to_months(step) as date) - 1 as last_day
    from stepped
    where step > 1 or not is_daily
    union all
    select
        input, location, is_person_level, events / bit_count(days) as events,
        make_date(year, month, 1) + cast(day_number as integer) - 1 as first_day,
        first_day as last_day
    from stepped
    cross join range(1, 32) as numbers (day_number)
    where step = 1 and is_daily and days >> day_number & 1 = 1
)

select input, location, first_day, last_day, bool_or(is_person_level) as is_person_level, {{ tbcast_sum('events') }} as events
from spans
group by all
