select
    source_id,
    input,
    file,
    detail as description,
    unnest(source)
from {{ ref('base_tbcast__landing') }}
where record = 'source'
