select * from {{ tbcast_results('apc', 'segments') }}
