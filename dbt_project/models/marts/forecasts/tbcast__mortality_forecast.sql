select * from {{ tbcast_results('forecast', 'mortality') }}
where deaths is not null
