select
    location, step_number, step, description,
    cast(sum(people_left_out) as bigint) as people_left_out,
    cast(sum(people_remaining) as bigint) as people_remaining
from {{ ref('int_tbcast__claims_steps') }}
group by all
