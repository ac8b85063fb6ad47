select location, sex, model as basis, term as test, value as statistic, df, p_value
from {{ ref('fit_tbcast__apc') }}
where result = 'test'
