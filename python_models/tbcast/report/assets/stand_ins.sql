-- Marts that a copy from 1.0.0 lacks, from what it has.

-- name: mortality
select
    location, year, 'both' as sex, 'all' as age_level, 'all' as age_group, 0 as age_start,
    sum(cases) as deaths
from case_accounting
where input = 'tb_deaths' and outcome in ('used', 'unresolved')
group by all;

-- name: monthly_cases
select location, month, cases from monthly_forecast where false;

-- name: claims_by_year
select *, 0 as year, 0 as strict_cases, '' as year_left_out_because from claims_cohort where false;

-- name: location_comparison
select location, location as location_group, year from incidence where false;

-- name: case_detection
select
    location, year, cases as notified, false as is_from_who,
    cases as estimated, cases as estimated_lower, cases as estimated_upper
from incidence where false;

-- name: trend_segments
select location, sex, '' as measure, year as start_year from incidence where false;

-- name: change_decomposition
select location, sex, '' as measure, year from incidence where false;

-- name: cumulative_forecast
select location, sex, age_level, year, cases as value from incidence where false;

-- name: target_progress
select
    location, '' as target, '' as measure, year, year as last_observed_year,
    rate as probability_of_target
from incidence where false;

-- name: intervention_impact
select
    location, '' as intervention, year,
    cases as cases_averted, cases as cases_averted_lower, cases as cases_averted_upper
from incidence where false;
