select * from {{ tbcast_results('apc', 'drifts') }}
where percent_per_year is not null
