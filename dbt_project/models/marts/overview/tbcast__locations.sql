with years as (
    select location, min(year) as first_year, max(year) as last_year
    from {{ ref('int_tbcast__cells') }}
    where measure = 'cases'
    group by location
)

select locations.location, locations.location_name, locations.is_group, years.first_year, years.last_year
from {{ ref('int_tbcast__locations') }} as locations
left join years on locations.location = years.location
where locations.is_selected
