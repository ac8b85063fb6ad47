select
    {{ tbcast_cell() }},
    method,
    scenario,
    measure,
    {{ tbcast_with_bounds('reduction', 'reduction') }},
    target_reduction,
    probability_of_target
from {{ ref('fit_tbcast__forecast') }}
left join {{ ref('tbcast_end_tb_targets') }} using (measure, year)
where result = 'forecast' and reduction is not null
