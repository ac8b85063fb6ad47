{{ config(pre_hook="{{ tbcast_stop_on_errors(ref('int_tbcast__errors')) }}") }}

with members as (
    select location as location_group, member as location, year, n_members
    from {{ ref('int_tbcast__members') }}
    where is_group
),

cells as not materialized (
    select location, year, age_level, sex != 'both' as is_by_sex, sex, age_start, events as cases, population
    from {{ ref('int_tbcast__unchecked_cells') }}
    where measure = 'cases' and age_level != 'broad' and location in (select location from members)
),

-- Each member's finest split with no missing cell. A year of totals alone has only its total.
splits as (
    select location, year, age_level, is_by_sex, list(distinct age_start) as starts
    from cells
    group by location, year, age_level, is_by_sex
    having count(cases + population) = count(*)
    qualify row_number() over (partition by location, year order by age_level = 'all', not is_by_sex) = 1
),

-- A group lacks any year that a member lacks.
whole_years as (
    select location_group, year, bool_and(is_by_sex) as shares_sexes, list(distinct starts) as all_starts
    from members
    inner join splits using (location, year)
    group by location_group, year
    having count(*) = any_value(n_members)
),

shared_splits as (
    select
        location_group, year, shares_sexes,
        [age for age in all_starts[1] if list_bool_and([list_contains(own, age) for own in all_starts])]
            as shared_starts
    from whole_years
),

strata as (
    select
        location, location_group, year, cases, population,
        if(shares_sexes, sex, 'both') as shared_sex,
        coalesce(list_max([age for age in shared_starts if age <= age_start]), 0) as shared_start
    from cells
    semi join splits using (location, year, age_level, is_by_sex)
    inner join members using (location, year)
    inner join shared_splits using (location_group, year)
),

group_rates as (
    select
        location_group, year, shared_sex, shared_start,
        {{ tbcast_sum('cases') }} / nullif({{ tbcast_sum('population') }}, 0) as group_rate
    from strata
    group by location_group, year, shared_sex, shared_start
),

compared as (
    select
        location, location_group, year,
        {{ tbcast_sum('cases') }} as cases,
        {{ tbcast_sum('population * coalesce(group_rate, 0)', places=14) }} as expected_cases
    from strata
    inner join group_rates using (location_group, year, shared_sex, shared_start)
    group by location, location_group, year
),

smoothed as (
    {{ tbcast_smooth_ratios('compared') }}
)

select
    location, location_group, year, cases, expected_cases,
    cases / nullif(expected_cases, 0) as ratio,
    {{ tbcast_count_bound('cases', 'lower') }} / nullif(expected_cases, 0) as ratio_lower,
    {{ tbcast_count_bound('cases', 'upper') }} / nullif(expected_cases, 0) as ratio_upper,
    smoothed_ratio,
    -- Wilson and Hilferty's quantiles of the gamma with the posterior's mean and spread.
    smoothed_ratio * pow(greatest(0, 1 - pow(spread / 3, 2) - limits.z * spread / 3), 3) as smoothed_ratio_lower,
    smoothed_ratio * pow(greatest(1, 1 - pow(spread / 3, 2) + limits.z * spread / 3), 3) as smoothed_ratio_upper
from compared
left join smoothed using (location, location_group, year)
{{ tbcast_join_poisson_limits('cases') }}
where location in (select location from {{ ref('int_tbcast__locations') }} where is_selected)
