{{ config(pre_hook="{{ tbcast_stop_on_errors(ref('int_tbcast__claims__errors')) }}") }}

with years as (
    select * from {{ ref('int_tbcast__claims_years') }}
),

people as not materialized (
    select * from {{ ref('int_tbcast__people') }}
),

by_exact_age as (
    select
        location, sex, age_start, age_end, outcome,
        cast(year(day) as integer) as year,
        cast(if(last_day - day > 31, null, month(day)) as integer) as month,
        bit_or(cast(1 as bigint) << day(day)) as days,
        count(*) as people,
        min(origin) as origin
    from people
    group by all
),

stated_bands as (
    select distinct age_start, age_end from by_exact_age
    where age_end > age_start and age_end <= {{ tbcast_open_end() }}
),

-- Exact ages go into the bands that the claims give for others, or else into the usual ones.
bands as (
    select
        usual.age,
        coalesce(max(stated.age_start), if(any_value(given.has_bands), usual.age, usual.age_start)) as age_start,
        coalesce(min(stated.age_end), if(any_value(given.has_bands), usual.age, usual.age_end)) as age_end
    from {{ ref('stg_tbcast__person_bands') }} as usual
    cross join (select bool_or(age_end < {{ tbcast_open_end() }}) as has_bands from stated_bands) as given
    left join stated_bands as stated on usual.age between stated.age_start and stated.age_end
    group by usual.age, usual.age_start, usual.age_end
),

banded as (
    select
        by_exact_age.* replace (
            coalesce(bands.age_start, by_exact_age.age_start) as age_start,
            coalesce(bands.age_end, by_exact_age.age_end) as age_end
        )
    from by_exact_age
    left join bands on by_exact_age.age_start = bands.age and by_exact_age.age_end = bands.age
),

-- A counted year in which no one is first seen is a year of no cases.
empty_years as (
    select location, year, 0 as people, 'no_tb_diagnosis' as outcome, youngest.*
    from years
    cross join (select cell.age_start, cell.age_end, cell.sex from banded as cell order by all limit 1) as youngest
    anti join banded using (location, year)
    where left_out_because is null and location in (select seen.location from banded as seen)
)

select
    location, year, claimants.month, claimants.sex, claimants.age_start, claimants.age_end,
    coalesce(years.left_out_because = 'washout', false) as is_washout,
    if(is_washout and claimants.outcome in ('hiv', 'no_drug', 'case'), 'washout', claimants.outcome) as outcome,
    bit_or(claimants.days) as days,
    cast(sum(claimants.people) as bigint) as people,
    min(claimants.origin) as origin
from (
    select * from banded
    union all by name
    select * from empty_years
) as claimants
left join years using (location, year)
group by all
