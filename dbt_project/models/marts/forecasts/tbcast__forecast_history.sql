-- With render(), `dbt build --empty` keeps the rows, which cannot be rebuilt.
select * exclude (is_removed)
from {{ ref('int_tbcast__vintages').render() }}
where not is_removed
