-- Views that the other queries build on. A mart goes by its name without the prefix, and holds
-- only the chosen locations.

-- name: scenarios
-- With no population to project, the forecast at the fixed one is shown.
select location, 'cases' as measure, max(scenario) as scenario from incidence_forecast group by all
union all
select location, 'deaths' as measure, max(scenario) as scenario from mortality_forecast group by all;

-- name: observed_cases
select
    *,
    max(cases) filter (where age_level = 'all') over whole as all_cases,
    max(population) filter (where age_level = 'all') over whole as all_people
from incidence
window whole as (partition by location, year, sex);

-- name: future_cases
select * from incidence_forecast
semi join (select * from scenarios where measure = 'cases') using (location, scenario);

-- name: future_deaths
select * from mortality_forecast
semi join (select * from scenarios where measure = 'deaths') using (location, scenario);

-- name: progress
select * from end_tb_progress semi join scenarios using (location, measure, scenario);

-- name: sexes
-- The sexes that get a panel: female and male, or both where the data have no split.
select location, sex from (select distinct location, sex from incidence)
qualify sex != 'both' or count(*) over (partition by location) = 1;

-- name: people
select
    location, year, sex, age_level, age_group, age_start, age_end, 'Observed' as kind, population,
    population / nullif(all_people, 0) as population_share
from observed_cases
where population is not null
union all by name
select * exclude (source), 'Forecast' as kind from population_forecast;

-- name: totals
-- The three series that get a fan chart.
select location, 'rate' as series, year, 'Observed' as kind, rate as value
from incidence where sex = 'both' and age_level = 'all'
union all by name
select location, 'cases' as series, year, 'Observed' as kind, cases as value
from incidence where sex = 'both' and age_level = 'all'
union all by name
select location, 'deaths' as series, year, 'Observed' as kind, deaths as value
from mortality where sex = 'both' and age_level = 'all'
union all by name
select
    location, 'rate' as series, 'cases' as measure, method, year, 'Forecast' as kind,
    rate as value, rate_lower as lower, rate_upper as upper,
    coalesce(rate / nullif(cases, 0), rate_upper / nullif(cases_upper, 0), 0) as per_count
from future_cases where sex = 'both' and age_level = 'all'
union all by name
select
    location, 'cases' as series, 'cases' as measure, method, year, 'Forecast' as kind,
    cases as value, cases_lower as lower, cases_upper as upper, 1 as per_count
from future_cases where sex = 'both' and age_level = 'all'
union all by name
select
    location, 'deaths' as series, 'deaths' as measure, method, year, 'Forecast' as kind,
    deaths as value, deaths_lower as lower, deaths_upper as upper, 1 as per_count
from future_deaths where sex = 'both' and age_level = 'all';

-- name: total_progress
select
    *, case measure when 'cases' then 'rate' else 'deaths' end as series
from progress
where sex = 'both' and age_level = 'all';

-- name: baselines
-- Taken back out of the reductions, so that the targets stand on the figure that those use.
select location, series, median(value / (1 - reduction)) as baseline
from totals inner join total_progress using (location, series, method, year)
where reduction < 1
group by all;

-- name: fans
select
    totals.* exclude (measure, per_count),
    lower_80 * per_count as lower_80, upper_80 * per_count as upper_80,
    lower_50 * per_count as lower_50, upper_50 * per_count as upper_50
from totals
left join (
    select
        location, measure, method, year,
        max(value) filter (where quantile = 0.1) as lower_80,
        max(value) filter (where quantile = 0.9) as upper_80,
        max(value) filter (where quantile = 0.25) as lower_50,
        max(value) filter (where quantile = 0.75) as upper_50
    from forecast_quantiles
    where sex = 'both' and age_level = 'all'
    group by all
) using (location, measure, method, year)
where value is not null
union all by name
select distinct
    location, series, year, 'End TB target' as kind, baseline * (1 - target_reduction) as value,
    target_reduction
from total_progress inner join baselines using (location, series)
where target_reduction is not null;

-- name: burden
select
    * replace (nullif(method, 'observed') as method),
    case method when 'observed' then 'Observed' else 'Forecast' end as kind
from daly;
