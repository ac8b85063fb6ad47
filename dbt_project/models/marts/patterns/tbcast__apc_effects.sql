select
    location, sex, model as estimator, term, level_start, level,
    {{ tbcast_with_bounds('value', 'relative_risk') }}
from {{ ref('fit_tbcast__apc') }}
where result = 'effect' and value is not null
