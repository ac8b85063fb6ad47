select
    location, sex, parameter, age_group, age_start, year,
    estimate, estimate_lower, estimate_upper,
    result = 'forecast' as is_forecast
from {{ ref('fit_tbcast__lee_carter') }}
where result in ('parameter', 'forecast') and estimate is not null
