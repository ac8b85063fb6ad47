select * from {{ tbcast_results('forecast', 'population') }}
