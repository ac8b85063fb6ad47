{{ config(materialized='tbcast_view', pre_hook="{{ tbcast_stop_on_errors(ref('int_tbcast__errors')) }}") }}

select * exclude (origin, source) from {{ ref('int_tbcast__unchecked_cells') }}
