-- The two marts under the rule of England's hospital statistics, with no column that undoes it.

create temporary macro protected(count) as  -- noqa: PRS
case when count = 0 then 0 when count >= 7.5 then 5 * round(count / 5) end;

create temporary view protected_counts as
select
    * replace (
        if(is_forecast, cases, protected(cases)) as cases,
        if(deaths_are_forecast, deaths, protected(deaths)) as deaths,
        if(is_forecast and deaths_are_forecast, dalys, null) as dalys
    )
from counts;

create temporary view protected_outlook as
-- A group's forecast holds the observed counts of any member that has reported more years.
with marked as (
    select
        *,
        not is_forecast
        or (is_group and year <= max(year) filter (where not is_forecast and cases is not null) over ())
            as has_cases,
        not deaths_are_forecast
        or (is_group and year <= max(year) filter (where not deaths_are_forecast and deaths is not null) over ())
            as has_deaths
    from outlook
),

rounded as (
    select
        * replace (
            if(has_cases, protected(cases), cases) as cases,
            if(has_cases, 100000 * protected(cases) / nullif(population, 0), rate) as rate,
            if(has_deaths, protected(deaths), deaths) as deaths,
            if(has_cases or has_deaths, null, dalys) as dalys,
            if(has_cases, null, attributable_fraction) as attributable_fraction,
            if(has_cases, null, cases_lower) as cases_lower,
            if(has_cases, null, cases_upper) as cases_upper,
            if(has_cases, null, rate_lower) as rate_lower,
            if(has_cases, null, rate_upper) as rate_upper,
            if(has_deaths, null, deaths_lower) as deaths_lower,
            if(has_deaths, null, deaths_upper) as deaths_upper,
            if(has_cases or has_deaths, null, dalys_lower) as dalys_lower,
            if(has_cases or has_deaths, null, dalys_upper) as dalys_upper,
            if(has_cases, null, attributable_fraction_lower) as attributable_fraction_lower,
            if(has_cases, null, attributable_fraction_upper) as attributable_fraction_upper
        )
    from marked
),

-- Any reduction would give the baseline's count back, so each is taken from the rounded one.
based as (
    select
        *,
        if(
            reduction is null,
            null,
            nullif(max(rate) filter (where year = (select baseline_year from settings)) over one_place, 0)
        ) as baseline
    from rounded
    window one_place as (partition by location)
)

select
    * exclude (has_cases, has_deaths, baseline) replace (
        1 - rate / baseline as reduction,
        1 - rate_upper / baseline as reduction_lower,
        1 - rate_lower / baseline as reduction_upper
    )
from based;
