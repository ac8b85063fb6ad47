with months as (
    select
        input, year, month,
        sum(known_value) as events,
        bool_or(is_person_level) as is_person_level,
        min(first_day) as first_day,
        max(last_day) as last_day
    from {{ ref('int_tbcast__counts') }}
    where month is not null and known_value is not null and input in ('notifications', 'tb_deaths', 'deaths')
    group by all
),

inputs as (
    select
        input,
        bool_or(is_person_level) as is_person_level,
        min(first_day) as first_day,
        max(last_day) as last_day,
        sum(events) / ((max(year * 12 + month) - min(year * 12 + month)) + 1) as events_a_month,
        -- Annual and quarterly counts are often dated by the first or last day of their span.
        case
            when count(distinct month) = 4 and count(distinct month % 3) = 1 then 4
            when bool_or(is_person_level) then 12
            when count(distinct month) = 1 and (min(first_day) is not null or min(month) = 12) then 1
            else 12
        end as months_expected
    from months
    group by input
),

years as (
    select
        months.input,
        months.year,
        inputs.events_a_month,
        -- A list may stop within a month; a week without cases is just a holiday.
        greatest(
            inputs.months_expected - count(*),
            if(
                inputs.is_person_level and months.year = year(inputs.last_day) and day(inputs.last_day) > 1,
                (358 - dayofyear(inputs.last_day)) / 30,
                0
            ),
            if(
                inputs.is_person_level and months.year = year(inputs.first_day) and day(inputs.last_day) > 1,
                (dayofyear(inputs.first_day) - 16) / 30,
                0
            )
        ) as months_absent
    from months
    inner join inputs on months.input = inputs.input
    group by
        months.input,
        months.year,
        inputs.events_a_month,
        inputs.months_expected,
        inputs.is_person_level,
        inputs.first_day,
        inputs.last_day
)

-- Where cases are rare, a few months without any are chance.
select input, year
from years
where months_absent * events_a_month >= 7
