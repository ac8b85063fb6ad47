-- Months of four and five weeks would pass for a season.
with weekly_inputs as (
    select input from {{ ref('stg_tbcast__sources') }}
    where time_step = 'week'
),

dated as (
    select * from {{ ref('int_tbcast__counts') }}
    where input = 'notifications' and month is not null and input not in (select input from weekly_inputs)
),

calendar as (
    select distinct month from dated
),

months as (
    select
        members.location, dated.year, dated.month,
        if(bool_or(dated.has_missing), null, {{ tbcast_sum('dated.known_value') }}) as cases
    from dated
    semi join (select * from {{ ref('int_tbcast__totals_and_parts') }} where is_part) as parts
        using (input, location, year, sex, age_start, age_end, total_depth)
    inner join {{ ref('int_tbcast__members') }} as members
        on dated.location = members.member and dated.year = members.year
    group by all
),

years as (
    select location, year, events from {{ ref('int_tbcast__cells') }}
    where measure = 'cases' and sex = 'both' and age_level = 'all'
),

-- A year with cases but no months was reported as a whole, and is a gap here.
monthly_years as (
    select years.location, years.year from years
    where events = 0 or (location, year) in (select (location, year) from months)
)

select
    monthly_years.location, monthly_years.year, calendar.month,
    if(months.location is null, 0, months.cases) as cases
from monthly_years
cross join calendar
left join months using (location, year, month)
where (select count(all_months.month) from calendar as all_months) = 12
