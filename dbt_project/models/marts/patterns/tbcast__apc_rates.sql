select rates.*, {{ tbcast_rate_with_bounds('cases', 'person_years') }}
from {{ tbcast_results('apc', 'rates') }} as rates
{{ tbcast_join_poisson_limits('cases') }}
where rates.person_years > 0
