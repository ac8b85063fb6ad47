select
    source_id,
    input,
    file,
    detail as description,
    unnest(source)  -- noqa: AL03
from {{ ref('base_tbcast__landing') }}
where record = 'source'
