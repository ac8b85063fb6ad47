with months as (
    select * from {{ tbcast_results('forecast', 'months') }}
    union all
    select * from {{ tbcast_results('monthly', 'months') }}
)

select * exclude (year, month), make_date(year, month, 1) as month
from months
