{{ config(pre_hook="{{ tbcast_stop_on_errors(ref('stg_tbcast__errors')) }}") }}

select code as location_group, location as member, year, min(origin) as origin
from {{ ref('stg_tbcast__rows') }}
where input = 'location_groups'
group by all
