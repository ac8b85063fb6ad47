select progress.* exclude (probability_of_target), targets.target_reduction, progress.probability_of_target
from {{ tbcast_results('forecast', 'progress') }} as progress
left join {{ ref('tbcast_end_tb_targets') }} as targets using (measure, year)
where progress.reduction is not null
