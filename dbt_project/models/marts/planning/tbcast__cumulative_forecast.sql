select * from {{ tbcast_results('forecast', 'cumulative') }}
