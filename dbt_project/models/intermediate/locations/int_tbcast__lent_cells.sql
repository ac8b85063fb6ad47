{{ config(materialized='tbcast_view') }}

{# A group with this many events a year knows its own trend and pattern. #}
{% set enough = 1000 %}

with cells as not materialized (
    select * from {{ ref('int_tbcast__read_cells') }}
),

sizes as (
    select location, measure, max(year) as year, count(*) as years, {{ tbcast_sum('events') }} / years as size
    from cells
    where sex = 'both' and age_level = 'all' and events is not null
    group by location, measure
),

-- The smallest of a location's groups that is large enough lends to it, or else the largest.
lenders as (
    select members.member, sizes.location, sizes.measure
    from {{ ref('int_tbcast__members') }} as members
    inner join sizes on members.location = sizes.location and members.year = sizes.year
    where members.is_group and members.n_members > 1 and sizes.years >= 4 and {{ tbcast_setting('reconcile') }}
    qualify row_number() over (
        partition by members.member, sizes.measure
        order by least(sizes.size, {{ enough }}) desc, sizes.size asc, sizes.location asc
    ) = 1
)

select cells.* replace (lenders.member as location)
from lenders
inner join cells on lenders.location = cells.location and lenders.measure = cells.measure
