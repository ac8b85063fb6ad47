-- The rows behind the opening sentences, the tables and the notes. Each query sorts by location
-- first.

-- name: observed
select location, year, cases, population, rate, rate_lower, rate_upper
from incidence where sex = 'both' and age_level = 'all' and cases is not null
order by location, year;

-- name: comparison
select * from location_comparison
qualify year = max(year) over (partition by location_group)
order by location, location_group;

-- name: drift
select location, percent_per_year, percent_per_year_lower, percent_per_year_upper
from apc_drifts where sex = 'both' and age_group = 'all' and percent_per_year_lower is not null
order by location, basis;

-- name: cases
select * from future_cases where sex = 'both' and age_level = 'all' order by location, year;

-- name: deaths
select * from future_deaths where sex = 'both' and age_level = 'all' order by location, year;

-- name: progress
select * from total_progress order by location, measure, year;

-- name: oldest
select future_cases.*, seen.year as seen_year, seen.cases / nullif(seen.all_cases, 0) as seen_share
from future_cases
inner join observed_cases as seen using (location, sex, age_level, age_group)
where sex = 'both' and age_level = 'broad' and future_cases.age_start > 0
qualify
    row_number() over (
        partition by location, method
        order by future_cases.age_start desc, future_cases.year desc, seen.year desc
    ) = 1
order by location;

-- name: attribution
select * from attributable_fraction order by location, year;

-- name: burden
select * from burden
where sex = 'both' and age_level = 'all' and daly is not null order by location, year;

-- name: backtest
select
    location, measure, method,
    count(*) filter (where age_level = 'all') as years,
    sum(coverage) filter (where age_level = 'all') as years_held,
    sum(absolute_error) filter (where age_level = 'all')
    / nullif(sum(observed) filter (where age_level = 'all'), 0) as error,
    sum(bias) filter (where age_level = 'all')
    / nullif(sum(observed) filter (where age_level = 'all'), 0) as bias,
    avg(interval_score) filter (where age_level = 'all') as score,
    avg(interval_score) filter (where age_level = 'detail') as cell_score,
    avg(coverage) filter (where age_level = 'detail') as cell_coverage
from backtest group by all order by location, measure, method;

-- name: status
select
    location, measure, model, status, reason,
    case when count(*) = 1 and min(sex) != 'both' then min(sex) else 'both' end as sexes
from fit_status where status != 'ok' group by all order by all;

-- name: quality
select chosen.location, data_quality.* exclude (location), data_quality.location is null as is_general
from chosen inner join data_quality on coalesce(data_quality.location = chosen.location, true)
order by chosen.location asc, severity desc, is_general asc, check_name asc, input asc, detail asc;

-- name: models
select * from model_comparison order by location, sex, n_parameters, model;

-- name: tests
select * from apc_tests where sex = 'both' order by location, test, basis;

-- name: accounting
select location, input, outcome, sum(cases) as cases, min(year) as first_year, max(year) as last_year
from case_accounting group by location, input, outcome
order by location, input, outcome != 'used', outcome;

-- name: claims
select * from claims_cohort order by location, step_number;

-- name: detection
select * from case_detection order by location, year;

-- name: segments
select * from trend_segments where sex = 'both' order by location, measure, start_year;

-- name: decomposition
select * from change_decomposition
qualify year = max(year) over (partition by location, measure)
order by location, measure, sex;

-- name: cumulative
select * from cumulative_forecast
where sex = 'both' and age_level = 'all' and value is not null order by location, year;

-- name: targets
-- An implausible forecast gives no chances, and its lack of a year does not mean never.
select
    *,
    bool_or(probability_of_target is not null and year > last_observed_year)
        over (partition by location, measure) as is_judged
from target_progress
order by location, measure, target in ('end_tb', 'low_incidence', 'pre_elimination'), target, year;

-- name: impact
select * from intervention_impact order by location, intervention, year;
