select * from {{ tbcast_results('forecast', 'impact') }}
where cases is not null
