select input, location, cast(year as integer) as year, cast(value as double) as shortfall, origin
from {{ ref('base_tbcast__landing') }}
where record = 'shortfall'
