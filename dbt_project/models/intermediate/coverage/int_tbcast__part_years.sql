select * from ({{ tbcast_part_years(ref('int_tbcast__reported_spans'), ref('int_tbcast__missing_runs')) }})
union
select 'notifications' as input, location, year from {{ ref('int_tbcast__claims_years') }}
where left_out_because is not null
