{{ config(materialized='tbcast_view') }}

with members as (
    select * from {{ ref('int_tbcast__members') }}
    where is_group
    qualify year = max(year) over ()
)

select
    members.location, averted.name, averted.year, averted.sex, averted.age_start, averted.age_end,
    {{ tbcast_complete_sum('averted.averted') }} as averted,
    {{ tbcast_complete_sum('averted.averted_lower') }} as averted_lower,
    {{ tbcast_complete_sum('averted.averted_upper') }} as averted_upper
from members
inner join {{ tbcast_result_table('forecast', 'averted') }} as averted on members.member = averted.location
group by all
