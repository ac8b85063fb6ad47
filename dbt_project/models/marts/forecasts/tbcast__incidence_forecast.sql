select * from {{ tbcast_results('forecast', 'incidence') }}
where cases is not null
