select * from {{ tbcast_results('forecast', 'targets') }}
