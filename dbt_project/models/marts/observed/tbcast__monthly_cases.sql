select location, make_date(year, month, 1) as month, cases
from {{ ref('int_tbcast__monthly_cases') }}
where {{ tbcast_is_selected() }}
