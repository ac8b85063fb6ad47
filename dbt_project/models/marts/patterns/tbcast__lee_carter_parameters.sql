select * from {{ tbcast_results('lee_carter', 'parameters') }}
where estimate is not null
