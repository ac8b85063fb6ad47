-- Growth and ageing sum to the attributable cases, which are the gap between the two scenarios.
with gaps as (
    select location, year, method, sum(if(scenario = 'projected', cases, -cases)) as gap, max(cases) as cases
    from {{ ref('tbcast__incidence_forecast') }}
    where sex = 'both' and age_level = 'all'
    group by all
)

select location, year, method
from {{ ref('tbcast__attributable_fraction') }}
inner join gaps using (location, year, method)
where
    abs(cases_from_growth + cases_from_ageing - attributable_cases) + abs(gap - attributable_cases)
    > 1e-9 * greatest(1, cases)
