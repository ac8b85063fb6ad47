with given as (
    select * from {{ ref('int_tbcast__parts') }}
    where input = 'life_table' and sex != 'unknown' and age_start != {{ tbcast_unknown_age() }}
),

sizes as (
    select location as member, {{ tbcast_sum('value') }} as people
    from {{ ref('int_tbcast__mid_year_population') }}
    group by location
),

members as (
    select *, count(*) over (partition by location) as n_members
    from (
        select distinct location, member from {{ ref('int_tbcast__members') }}
        where location in (select location from {{ ref('int_tbcast__daly_groups') }})
    )
    inner join sizes using (member)
),

-- A group takes the mean of its members' tables, weighted by their populations.
own_tables as (
    select
        members.location, given.year, given.sex, given.age_start,
        round(
            sum(given.value * members.people order by members.member) / sum(members.people order by members.member), 9
        ) as value
    from members
    inner join given on members.member = given.location
    group by members.location, given.year, given.sex, given.age_start, members.n_members
    having count(*) = members.n_members
)

select * from own_tables
union all
-- A table with no location serves them all.
select distinct members.location, given.year, given.sex, given.age_start, given.value
from members
cross join given
where given.location is null and members.location not in (select location from own_tables)
