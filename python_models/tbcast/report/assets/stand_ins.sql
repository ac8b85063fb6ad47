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
