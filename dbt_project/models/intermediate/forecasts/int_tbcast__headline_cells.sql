{{ config(materialized='tbcast_view') }}

{% set cell = 'location, year, sex, age_level, age_start, age_end' %}

-- Only the totals' scenario and method, so each cell of each measure stands once.
with chosen as (
    select distinct location, measure, method, scenario from {{ ref('int_tbcast__headline_totals') }}
),

observed as not materialized (
    select * replace (nullif(age_end, {{ tbcast_open_end() }}) as age_end) from {{ ref('int_tbcast__cells') }}
),

fixed_years as (
    select chosen.location, totals.year, coalesce({{ tbcast_setting('fixed_year') }}, places.last_year) as fixed_year
    from chosen
    inner join {{ ref('int_tbcast__headline_totals') }} as totals using (location, measure)
    inner join {{ ref('tbcast__locations') }} as places on chosen.location = places.location
    where chosen.measure = 'cases' and chosen.scenario = 'fixed'
),

people_with_cases as not materialized (
    select {{ cell }}, population as value, false as is_forecast from observed
    where measure = 'cases'
    union all by name
    select {{ cell }}, population as value, true as is_forecast from {{ ref('tbcast__population_forecast') }}
    where location in (select location from chosen where measure = 'cases' and scenario = 'projected')
    union all by name
    select
        held.location, fixed_years.year, held.sex, held.age_level, held.age_start,
        nullif(held.age_end, {{ tbcast_open_end() }}) as age_end,
        held.population as value, true as is_forecast
    from fixed_years
    inner join {{ ref('int_tbcast__cell_populations') }} as held
        on fixed_years.location = held.location and fixed_years.fixed_year = held.year and held.measure = 'cases'
)

select *, 'population' as measure from people_with_cases
union all by name
select {{ cell }}, population as value, false as is_forecast, 'population' as measure from observed
anti join people_with_cases using (location, year)
where measure = 'deaths'
union all by name
select {{ cell }}, events as value, false as is_forecast, measure from observed
{% for measure, mart in [('cases', 'incidence'), ('deaths', 'mortality')] %}
    union all by name
    select {{ cell }}, {{ tbcast_with_bounds(measure, 'value') }}, true as is_forecast, '{{ measure }}' as measure
    from {{ ref('tbcast__' ~ mart ~ '_forecast') }}
    semi join (select * from chosen where measure = '{{ measure }}') as own using (location, method, scenario)
{% endfor %}
union all by name
select {{ cell }}, {{ tbcast_with_bounds('daly', 'value') }}, method != 'observed' as is_forecast, 'dalys' as measure
from {{ ref('tbcast__daly') }}
where daly is not null and method in ('observed', {{ tbcast_setting('methods') }}[1])
