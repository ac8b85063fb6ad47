with given as (
    select * from {{ ref('int_tbcast__parts') }}
    where input = 'life_table' and sex != 'unknown' and age_start != {{ tbcast_unknown_age() }}
),

with_tb_deaths as (
    select distinct location from {{ ref('int_tbcast__daly_groups') }}
)

-- A table with no location serves them all.
select with_tb_deaths.location, given.year, given.sex, given.age_start, given.value
from with_tb_deaths
inner join given on coalesce(given.location, with_tb_deaths.location) = with_tb_deaths.location
