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

members as (
    select * from {{ ref('int_tbcast__members') }}
),

months as (
    select
        members.location, dated.year, dated.month,
        if(bool_or(dated.has_missing), null, {{ tbcast_sum('dated.known_value') }}) as cases
    from dated
    semi join (select * from {{ ref('int_tbcast__totals_and_parts') }} where is_part) as parts
        using (input, location, year, sex, age_start, age_end, total_depth)
    inner join members on dated.location = members.member and dated.year = members.year
    group by all
),

whole_years as (
    select location, year, events from {{ ref('int_tbcast__read_cells') }}
    where measure = 'cases' and sex = 'both' and age_level = 'all'
),

-- A part year is of use only beside a whole one.
part_years as (
    select members.location, members.member, members.year
    from members
    inner join {{ ref('int_tbcast__part_years') }} as uncovered
        on members.member = uncovered.location and members.year = uncovered.year
    where
        uncovered.input = 'notifications'
        and members.year >= coalesce({{ tbcast_setting('first_year') }}, members.year)
        and members.year <= coalesce({{ tbcast_setting('last_year') }}, members.year)
        and exists (
            select 1 from whole_years
            where whole_years.location = members.location and abs(whole_years.year - members.year) = 1
        )
),

-- A month is missing if four of its days or more are.
missing_months as (
    select part_years.location, part_years.year, calendar.month
    from part_years
    cross join calendar
    inner join {{ ref('int_tbcast__missing_runs') }} as runs
        on runs.input = 'notifications' and coalesce(runs.location, part_years.member) = part_years.member
    where
        least(runs.run_end, last_day(make_date(part_years.year, calendar.month, 1)))
        - greatest(runs.run_start, make_date(part_years.year, calendar.month, 1)) >= 3
),

-- A year with cases but no months was reported as a whole, and is a gap here.
monthly_years as (
    select location, year from whole_years
    where events = 0
    union
    select location, year from months
    where
        (location, year) in (select (location, year) from whole_years)
        or (location, year) in (select (location, year) from missing_months)
)

select
    monthly_years.location, monthly_years.year, calendar.month,
    if(months.location is null, 0, months.cases) as cases
from monthly_years
cross join calendar
left join months using (location, year, month)
anti join missing_months using (location, year, month)
where (select count(all_months.month) from calendar as all_months) = 12
