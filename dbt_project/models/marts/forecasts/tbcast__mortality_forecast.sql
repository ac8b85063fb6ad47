select * from {{ tbcast_results('forecast', 'mortality') }}
