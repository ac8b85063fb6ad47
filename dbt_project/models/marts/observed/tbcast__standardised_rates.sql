-- Dobson's interval scales that of the total count. With no cases, it is the crude rate's.
with scaled as (
    select *, if(all_cases > 0, standard_error / sqrt(all_cases), 1 / all_people) as rate_per_case
    from {{ ref('int_tbcast__standardised') }}
    where measure = 'cases'
)

select
    location, year, sex, standard,
    array_to_string([{{ tbcast_age_label('run[1]', 'run[2]') }} for run in list_zip(run_starts, run_ends)], ', ')
        as ages_covered,
    100000 * scaled.rate as rate,
    100000 * greatest(0, scaled.rate + rate_per_case * ({{ tbcast_count_bound('all_cases', 'lower') }} - all_cases))
        as rate_lower,
    100000 * greatest(0, scaled.rate + rate_per_case * ({{ tbcast_count_bound('all_cases', 'upper') }} - all_cases))
        as rate_upper
from scaled
{{ tbcast_join_poisson_limits('all_cases') }}
