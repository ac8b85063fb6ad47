select * from {{ tbcast_results('forecast', 'dalys') }}
