select * from {{ tbcast_results('apc', 'effects') }}
where relative_risk is not null
