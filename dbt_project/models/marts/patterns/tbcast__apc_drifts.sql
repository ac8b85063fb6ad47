select
    location, sex, model as basis, age_group, age_start,
    {{ tbcast_with_bounds('value', 'percent_per_year') }}
from {{ ref('fit_tbcast__apc') }}
where result = 'drift' and value is not null
