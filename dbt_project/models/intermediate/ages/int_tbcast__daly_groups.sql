{{ config(materialized='tbcast_view') }}

select * from {{ ref('int_tbcast__age_groups') }}
where measure = 'daly'
