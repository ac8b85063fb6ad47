select distinct input, location, cast(year as integer) as year
from {{ ref('base_tbcast__landing') }}
where record = 'left_out'
