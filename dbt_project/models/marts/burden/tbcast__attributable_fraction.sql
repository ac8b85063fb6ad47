select * from {{ tbcast_results('forecast', 'attribution') }}
