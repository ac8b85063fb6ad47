with people as (
    select * from {{ ref('int_tbcast__parts') }}
    where starts_with(input, 'population') and sex != 'unknown' and age_start != {{ tbcast_unknown_age() }}
),

given_years as (
    select input, location, year
    from people
    group by all
    having count(value) > 0
),

candidates as (
    select
        *,
        input = 'population_year_end'
        and coalesce(year - lag(year) over (partition by input, location order by year), 0) = 1 as is_mean_of_two
    from given_years
),

-- A lone year-end is half a year off, so it is the last choice.
chosen as (
    select
        input, location, year,
        if(is_mean_of_two, 0.5, 1) as weight,
        unnest(if(is_mean_of_two, [year - 1, year], [year])) as given_year
    from (
        select * from candidates
        qualify row_number() over (
            partition by location, year
            order by input = 'population' desc, is_mean_of_two desc, input = 'population_projection' desc
        ) = 1
    )
)

select
    chosen.location, chosen.year, people.sex, people.age_start, people.age_end,
    chosen.input as source,
    people.value * chosen.weight as value,
    cast(chosen.weight as double) as coverage,
    people.origin
from chosen
inner join people
    on chosen.input = people.input and chosen.location = people.location and chosen.given_year = people.year
