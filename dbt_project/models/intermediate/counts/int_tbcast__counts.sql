{{ config(materialized='tbcast_view') }}

select * from {{ ref('stg_tbcast__counts') }}
union all by name
-- People who are no case give a row of zero, which shows that their location and year are covered.
select
    'notifications' as input, location, year, month, sex, age_start, age_end, days, origin,
    cast(if(outcome = 'case', people, 0) as double) as known_value,
    cast(0 as tinyint) as total_depth, false as is_rate, true as is_person_level, false as has_missing
from {{ ref('int_tbcast__claimants') }}
where not is_washout
