with settings as (
    select [0] || coalesce(age_bands, cast(range(0, 90, 5) as integer[])) as bounds
    from {{ ref('stg_tbcast__settings') }}
)

select
    cast(ages.age as integer) as age,
    list_max([bound for bound in settings.bounds if bound <= ages.age]) as age_start,
    coalesce(list_min([bound for bound in settings.bounds if bound > ages.age]) - 1, {{ tbcast_open_end() }}) as age_end
from range(131) as ages (age)
cross join settings
