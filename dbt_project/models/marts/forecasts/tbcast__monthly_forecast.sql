select * exclude (year, month), make_date(year, month, 1) as month
from {{ tbcast_results('monthly', 'months') }}
