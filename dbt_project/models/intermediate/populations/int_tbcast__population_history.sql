{{ config(materialized='tbcast_view') }}

with last_years as (
    select location, max(year) as last_year from {{ ref('int_tbcast__read_cells') }}
    group by location
),

people as (
    select series.*, last_years.last_year
    from {{ ref('int_tbcast__series') }} as series
    inner join last_years on series.location = last_years.location
    where series.input = 'population'
),

projected as (
    select location from people
    where year > last_year and source = 'population_projection'
)

select location, year, sex, age_start, age_end, {{ tbcast_complete_sum('value') }} as value
from people
where
    case {{ tbcast_setting('population_source') }}
        when 'cohort_change' then year <= last_year
        when 'auto' then location not in (select location from projected)
    end
group by location, year, sex, age_start, age_end
