select
    location, sex, age_group, age_start, period, period_start, cohort, cohort_start,
    cases,
    person_years,
    {{ tbcast_rate_with_bounds('cases', 'person_years') }}
from {{ ref('fit_tbcast__apc') }}
{{ tbcast_join_poisson_limits('cases') }}
where result = 'rate' and person_years > 0
