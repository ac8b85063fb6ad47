-- The rows behind the charts. Each query sorts by location first. A row with a method is shown for
-- that method alone; one with none, for all.

-- name: alpha
select
    location, sex, age_group, age_start,
    estimate as value, estimate_lower as lower, estimate_upper as upper
from lee_carter_parameters where parameter = 'alpha' order by location, sex, age_start;

-- name: beta
select
    location, sex, age_group, age_start,
    estimate as value, estimate_lower as lower, estimate_upper as upper
from lee_carter_parameters where parameter = 'beta' order by location, sex, age_start;

-- name: kappa
select
    location, sex, year, case when is_forecast then 'Forecast' else 'Fitted' end as kind,
    estimate as value, estimate_lower as lower, estimate_upper as upper
from lee_carter_parameters where parameter = 'kappa' order by location, sex, year;

-- name: residuals
select location, sex, age_group, age_start, year, round(deviance_residual, 2) as value
from residuals
where model in ('lee_carter', 'age_period') and deviance_residual is not null
qualify model = max(model) over (partition by location, sex)
order by location, sex, age_start, year;

-- name: population
select
    location, year, kind, population as value, population_lower as lower, population_upper as upper
from people where sex = 'both' and age_level = 'all' order by location, year;

-- name: population_shares
select
    location, age_group, age_start, year, kind,
    population_share as value, population_share_lower as lower, population_share_upper as upper
from people where sex = 'both' and age_level = 'broad' order by location, age_start, year;

-- name: pyramids
select
    location, year || case kind when 'Forecast' then ' (projected)' else '' end as panel,
    sex, age_group, age_start, age_end, population as value
from people semi join sexes using (location, sex)
where age_level = 'detail'
window place as (partition by location)
qualify
    year in (
        min(year) over place, max(year) filter (where kind = 'Observed') over place, max(year) over place
    )
order by location, year, sex, age_start;

-- name: fan_rate
select * exclude (series) from fans
where series = 'rate' order by location asc, method asc nulls first, kind desc, year asc;

-- name: fan_cases
select * exclude (series, target_reduction) from fans
where series = 'cases' order by location asc, method asc nulls first, kind desc, year asc;

-- name: fan_deaths
select * exclude (series) from fans
where series = 'deaths' order by location asc, method asc nulls first, kind desc, year asc;

-- name: months
select location, strftime(month, '%Y-%m') as month, 'Observed' as kind, cases as value from monthly_cases
union all by name
select
    location, strftime(month, '%Y-%m') as month, 'Forecast' as kind,
    cases as value, cases_lower as lower, cases_upper as upper, seasonal_factor
from monthly_forecast
order by location, month;

-- name: reductions
select
    location, method, year, age_group, age_start,
    reduction as value, reduction_lower as lower, reduction_upper as upper, target_reduction
from progress
where measure = 'cases' and sex = 'both' and age_level = 'detail'
window place as (partition by location)
qualify
    year = coalesce(
        max(year) filter (where target_reduction is not null) over place, max(year) over place
    )
order by location, method, age_start;

-- name: rates_by_age
select
    location, age_group, age_start, year, 'Observed' as kind,
    rate as value, rate_lower as lower, rate_upper as upper
from incidence where sex = 'both' and age_level = 'broad' and rate is not null
union all by name
select
    location, method, age_group, age_start, year, 'Forecast' as kind,
    rate as value, rate_lower as lower, rate_upper as upper
from future_cases where sex = 'both' and age_level = 'broad'
order by location, method nulls first, age_start, year;

-- name: contributions
select
    location, age_group, age_start, year, 'Observed' as kind, cases / all_people * 1e5 as value
from observed_cases where sex = 'both' and age_level = 'broad' and all_cases is not null
union all by name
select
    location, method, age_group, age_start, year, 'Forecast' as kind, rate_contribution as value,
    rate_contribution_lower as lower, rate_contribution_upper as upper
from future_cases where sex = 'both' and age_level = 'broad'
order by location, method nulls first, age_start, year;

-- name: shares
select location, age_group, age_start, year, 'Observed' as kind, cases / all_cases as value
from observed_cases where sex = 'both' and age_level = 'broad' and all_cases > 0
union all by name
select
    location, method, age_group, age_start, year, 'Forecast' as kind,
    case_share as value, case_share_lower as lower, case_share_upper as upper
from future_cases where sex = 'both' and age_level = 'broad'
order by location, method nulls first, age_start, year;

-- name: ageing
select * from (
    select location, year, 'Observed' as kind, rate as value
    from incidence where sex = 'both' and age_level = 'all' and rate is not null
    union all by name
    select
        location, method, year,
        case scenario when 'fixed' then 'Held fixed' else 'Projected' end as kind,
        rate as value, rate_lower as lower, rate_upper as upper
    from incidence_forecast where sex = 'both' and age_level = 'all'
)
semi join attributable_fraction using (location)
order by location, method nulls first, kind, year;

-- name: attribution
select
    location, method, year, attributable_fraction as value,
    attributable_fraction_lower as lower, attributable_fraction_upper as upper,
    cases_from_ageing, cases_from_growth
from attributable_fraction order by location, method, year;

-- name: cases_by_age
select * from (
    select location, sex, age_group, age_start, year, 'Observed' as kind, cases as value
    from incidence where age_level = 'detail' and cases is not null
    union all by name
    select
        location, method, sex, age_group, age_start, year, 'Forecast' as kind,
        cases as value, cases_lower as lower, cases_upper as upper
    from future_cases where age_level = 'detail'
)
semi join sexes using (location, sex)
order by location, method nulls first, sex, age_start, year;

-- name: deaths_by_age
select * from (
    select location, sex, age_group, age_start, year, 'Observed' as kind, deaths as value
    from mortality where age_level = 'detail' and deaths is not null
    union all by name
    select
        location, method, sex, age_group, age_start, year, 'Forecast' as kind,
        deaths as value, deaths_lower as lower, deaths_upper as upper
    from future_deaths where age_level = 'detail'
)
qualify sex != 'both' or max(sex) over (partition by location) = 'both'
order by location, method nulls first, sex, age_start, year;

-- name: burden
select
    location, method, year, kind, unnest(['DALYs', 'YLL', 'YLD']) as part,
    unnest([daly_rate, yll_rate, yld_rate]) as value,
    unnest([daly_rate_lower, yll_rate_lower, yld_rate_lower]) as lower,
    unnest([daly_rate_upper, yll_rate_upper, yld_rate_upper]) as upper
from burden where sex = 'both' and age_level = 'all'
order by location, method nulls first, part, year;

-- name: burden_by_age
select
    location, method, sex, age_group, age_start, year, kind,
    daly_rate as value, daly_rate_lower as lower, daly_rate_upper as upper
from burden
where age_level = 'detail'
qualify sex != 'both' or max(sex) over (partition by location) = 'both'
order by location, method nulls first, sex, age_start, year;

-- name: standardised
select
    location,
    case standard
        when 'who' then 'WHO standard' when 'segi' then 'Segi standard'
        when 'european' then 'European standard' when 'china_2010' then 'China''s 2010 census'
        else 'Your own standard'
    end || case ages_covered when '0+' then '' else ', ages ' || ages_covered end as panel,
    sex, year, rate as value, rate_lower as lower, rate_upper as upper
from standardised_rates
union all by name
select
    location, 'Crude (not standardised)' as panel, sex, year,
    rate as value, rate_lower as lower, rate_upper as upper
from incidence semi join standardised_rates using (location)
where age_level = 'all' and rate is not null
order by location, panel, sex, year;

-- name: apc_rates
select
    location, age_group, age_start, period, period_start, cohort, cohort_start,
    rate as value, rate_lower as lower, rate_upper as upper
from apc_rates
where sex = 'both'
qualify count(distinct period) over (partition by location) > 1
order by location, age_start, period_start;

-- name: annual_rates
select
    location, age_group, age_start, year, rate as value, rate_lower as lower, rate_upper as upper
from incidence
where sex = 'both' and age_level = 'detail' and rate is not null
order by location, age_start, year;

-- name: intrinsic
select
    location, term, sex, level, level_start,
    relative_risk as value, relative_risk_lower as lower, relative_risk_upper as upper
from apc_effects where estimator = 'intrinsic' order by location, term, sex, level_start;

-- name: spline
select
    location, term, sex, level, level_start,
    relative_risk as value, relative_risk_lower as lower, relative_risk_upper as upper
from apc_effects where estimator = 'spline' order by location, term, sex, level_start;

-- name: drifts
select
    location, sex, age_group, age_start, percent_per_year / 100 as value,
    percent_per_year_lower / 100 as lower, percent_per_year_upper / 100 as upper
from apc_drifts
where age_group != 'all'
qualify basis = min(basis) over (partition by location)
order by location, sex, age_start;

-- name: backtest
select location, measure, year, method as forecast_by, forecast as value
from backtest where age_level = 'all'
union
select location, measure, year, 'Observed' as forecast_by, observed as value
from backtest where age_level = 'all'
order by location, measure, forecast_by, year;

-- name: claims_rules
select
    location, year,
    unnest(['The rule in use', 'Two drugs within 90 days']) as rule,
    unnest([people_remaining, strict_cases])::double as value
from claims_by_year
where step = 'no_drug' and year_left_out_because is null
order by location, rule, year;

-- name: detection
select location, 'Cases found' as series, year, notified as value from case_detection
union all by name
select
    location, if(is_from_who, 'Estimated by WHO', 'Estimated') as series, year,
    estimated as value, estimated_lower as lower, estimated_upper as upper
from case_detection
order by location, series, year;

-- name: averted
select
    location, intervention, year,
    cases_averted as value, cases_averted_lower as lower, cases_averted_upper as upper
from intervention_impact order by location, intervention, year;
