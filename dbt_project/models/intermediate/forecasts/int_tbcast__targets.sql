{{ config(materialized='view') }}

select locations.location, targets.measure, targets.year, targets.target_reduction
from {{ ref('int_tbcast__locations') }} as locations
cross join {{ ref('tbcast_end_tb_targets') }} as targets
