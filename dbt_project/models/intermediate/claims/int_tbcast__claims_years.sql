with reported as (
    select * from {{ ref('int_tbcast__claims_spans') }}
),

all_runs as (
    {{ tbcast_missing_runs('reported') }}
),

months as (
    select input, location, cast(date_trunc('month', first_day) as date) as month, {{ tbcast_sum('events') }} as events
    from reported
    group by all
),

yearly as (
    select
        input, location, year(month) as year,
        {{ tbcast_sum('events') }} as in_year,
        count(*) as n_months,
        max(in_year) over (
            partition by input, location order by year(month) rows between unbounded preceding and 1 preceding
        ) as most_before
    from months
    group by input, location, year(month)
),

-- Dates are strays if they are a few before a missing run, or a trickle before the first real year.
strays as (
    select input, location, make_date(year, 1, 1) as before
    from yearly
    where in_year >= 10 * greatest(most_before, 0.9) and most_before is not null
    union all
    select all_runs.input, all_runs.location, all_runs.run_end + 1 as before
    from all_runs
    left join reported
        on
            all_runs.input = reported.input and all_runs.location is not distinct from reported.location
            and all_runs.run_start > reported.first_day
    group by all
    having coalesce(sum(reported.events), 0) < least(2.5, 365 * any_value(all_runs.events_a_day) / 4)
),

late_starts as (
    select input, location, max(before) as before from strays
    group by all
),

-- A start is late only if the months before it would have had two people or more.
own_starts as (
    select
        months.input, months.location,
        bool_or(late_starts.before is not null) as is_late,
        min(months.month) as first_month,
        arg_min(yearly.in_year / (13 - month(months.month)), months.month) * (month(first_month) - 1) >= 2
            as is_mid_year,
        if(is_mid_year, first_month, make_date(year(first_month), 1, 1)) as start
    from months
    inner join yearly
        on
            months.input = yearly.input and months.location is not distinct from yearly.location
            and year(months.month) = yearly.year
    left join late_starts
        on months.input = late_starts.input and months.location is not distinct from late_starts.location
    where
        late_starts.before is null
        or (last_day(months.month) >= late_starts.before and 4 * months.events >= yearly.in_year / yearly.n_months)
    group by months.input, months.location
),

places as (
    select location from reported
    where input = 'diagnoses' and location is not null
    union
    select member as location from {{ ref('stg_tbcast__location_groups') }}
),

-- A small place's first claim may come late by chance, so it starts with the whole file.
starts as (
    select places.location, whole.input, greatest(whole.start, if(own.is_late, own.start, null)) as start
    from places
    inner join own_starts as whole on whole.location is null
    left join own_starts as own on places.location = own.location and whole.input = own.input
),

-- A start in January is a whole year.
runs as (
    select
        all_runs.* replace (
            if(year(run_end) = year(own.start) and month(run_end) = 1, run_end - cast(day(run_end) as integer), run_end)
                as run_end
        )
    from all_runs
    left join own_starts as own on all_runs.input = own.input and all_runs.location is not distinct from own.location
),

part_years as (
    {{ tbcast_part_years('reported', 'runs') }}
),

coded as (
    select year(first_day) as year, approx_count_distinct(person) as people
    from {{ ref('int_tbcast__claims') }}
    where is_active
    group by all
),

never_dispensed as (
    select location from {{ ref('int_tbcast__people') }}
    where
        outcome = 'no_drug'
        and location not in (select location from reported where input = 'dispensings' and location is not null)
    group by location
    having count(*) >= 10
),

years as (
    select cast(unnest(generate_series(min(year), max(year))) as integer) as year from yearly
    where input = 'diagnoses'
),

judged as (
    select
        places.location, years.year,
        {% for input in ['diagnoses', 'dispensings'] %}
            coalesce(
                years.year >= year({{ input }}.start)
                and years.year <= (select max(year) from yearly where input = '{{ input }}'),
                false
            )
            and (places.location, years.year) not in (
                select (location, year) from part_years where input = '{{ input }}'
            ) as has_{{ input }},
        {% endfor %}
        washout_years > 0
        and years.year < year(diagnoses.start) + washout_years + cast(month(diagnoses.start) > 1 as integer)
            as is_washout
    from places
    cross join years
    cross join {{ ref('stg_tbcast__settings') }}
    {% for input in ['diagnoses', 'dispensings'] %}
        left join starts as {{ input }} on places.location = {{ input }}.location and {{ input }}.input = '{{ input }}'
    {% endfor %}
)

select
    location, year,
    case
        when is_washout then 'washout'
        when not has_diagnoses then 'diagnoses_missing'
        when not has_dispensings or location in (select location from never_dispensed) then 'dispensings_missing'
        -- As where the year is in a system of codes that is not recognised.
        when year not in (select year from coded) and (select median(people) from coded) >= 10 then 'no_tb_code'
    end as left_out_because
from judged
