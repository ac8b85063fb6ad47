{{ config(materialized='tbcast_view') }}

select location, year, sex, age_start, age_end, value
from {{ ref('int_tbcast__observations') }}
where measure = 'deaths' and left_out_because is null and value > 0
