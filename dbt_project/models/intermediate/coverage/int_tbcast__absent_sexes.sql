{# With no cases of a sex to go by, it is taken to have a third of the other's rate. #}
{% set lowest_ratio = 1 / 3 %}

with people as (
    select location, year, sex, sum(value) as people
    from {{ ref('int_tbcast__mid_year_population') }}
    group by all
),

years as (
    select
        counted.input, counted.location, counted.year, sexes.sex,
        bool_or(counted.sex in (sexes.sex, 'both') and counted.origin is not null) as is_mentioned,
        coalesce(sum(counted.known_value) filter (where counted.sex = sexes.sex), 0) as own,
        coalesce(sum(counted.known_value) filter (where counted.sex = sexes.other), 0) as others,
        any_value(own_people.people / nullif(other_people.people, 0)) as people_ratio
    from {{ ref('int_tbcast__shared_counts') }} as counted
    cross join (values ('female', 'male'), ('male', 'female')) as sexes (sex, other)
    inner join people as own_people
        on counted.location = own_people.location and counted.year = own_people.year and sexes.sex = own_people.sex
    inner join people as other_people
        on
            counted.location = other_people.location and counted.year = other_people.year
            and sexes.other = other_people.sex
    group by all
),

runs as (
    select
        *,
        count(*) filter (where is_mentioned) over (partition by input, location, sex order by year) as run,
        bool_or(is_mentioned) over (partition by input, sex) as is_in_input,
        others * ln(1 + coalesce(
            nullif(sum(own) over one_sex, 0) / nullif(sum(others) over one_sex, 0), people_ratio * {{ lowest_ratio }}
        )) as surprise
    from years
    window one_sex as (partition by input, location, sex)
)

-- The chance that every case in the run is of the other sex is under 1 in 1,000.
select input, location, year, sex
from runs
where not is_mentioned and people_ratio is distinct from 0
qualify
    if(
        is_in_input,
        sum(surprise) over (partition by input, location, sex, run),
        sum(surprise) over (partition by input, sex)
    ) > ln(1000)
