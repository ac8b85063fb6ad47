with residuals as (
    select *, 'detail' as age_level from {{ ref('fit_tbcast__lee_carter') }}
    where result = 'residual' and fitted is not null
)

select {{ tbcast_cell() }}, model, fitted, deviance_residual
from residuals
