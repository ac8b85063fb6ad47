with own as (
    select * from {{ ref('int_tbcast__parts') }}
    where input = 'standard_population' and age_start != {{ tbcast_unknown_age() }}
)

select
    standard, cast(null as varchar) as location, age_start,
    coalesce(age_end, {{ tbcast_open_end() }}) as age_end,
    weight
from {{ ref('tbcast_standard_populations') }}
union all
-- A standard that names a single location, such as a country's census, serves them all.
select
    'custom' as standard,
    if((select count(distinct named.location) from own as named) > 1, location, null) as own_location,
    age_start, age_end,
    {{ tbcast_sum('value') }} as weight
from own
group by location, age_start, age_end
