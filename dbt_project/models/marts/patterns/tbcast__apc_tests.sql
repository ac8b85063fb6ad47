select * from {{ tbcast_results('apc', 'tests') }}
