{{ config(materialized='tbcast_view') }}

select * from {{ ref('int_tbcast__read_cells') }}
where {{ tbcast_is_selected() }}
