select * from {{ ref('int_tbcast__claims_steps') }}
