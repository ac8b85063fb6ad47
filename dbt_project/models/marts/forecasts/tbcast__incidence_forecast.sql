select * from {{ tbcast_results('forecast', 'incidence') }}
