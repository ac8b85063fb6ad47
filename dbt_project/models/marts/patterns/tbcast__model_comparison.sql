with by_sex as (
    select * from {{ tbcast_results('lee_carter', 'comparisons') }}
),

both_sexes as (
    select
        location, 'both' as sex, model,
        cast(sum(n_observations) as integer) as n_observations,
        cast(sum(n_parameters) as integer) as n_parameters,
        sum(log_likelihood) as log_likelihood
    from by_sex
    group by location, model
    having count(*) = 2
)

select
    *,
    2 * n_parameters - 2 * log_likelihood as aic,
    ln(n_observations) * n_parameters - 2 * log_likelihood as bic
from (
    select * from by_sex
    union all
    select * from both_sexes
)
