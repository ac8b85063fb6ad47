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

-- A year lies between its own year-end and the last, or its own 1 January and the next.
candidates as (
    select
        own.*,
        other.year as other_year
    from given_years as own
    left join given_years as other
        on
            own.input = other.input and own.location = other.location
            and other.year
            = own.year + case own.input when 'population_year_end' then -1 when 'population_year_start' then 1 end
),

-- A lone year-end or 1 January is half a year off, so it is the last choice.
chosen as (
    select
        input, location, year,
        if(other_year is null, 1, 0.5) as weight,
        unnest(if(other_year is null, [year], [year, other_year])) as given_year
    from (
        select * from candidates
        qualify row_number() over (
            partition by location, year
            order by input = 'population' desc, other_year is null asc, input asc
        ) = 1
    )
)

select
    chosen.location, chosen.year, people.sex, people.age_start, people.age_end,
    chosen.input as source,
    chosen.given_year,
    people.value * chosen.weight as value,
    cast(chosen.weight as double) as coverage,
    people.origin
from chosen
inner join people
    on chosen.input = people.input and chosen.location = people.location and chosen.given_year = people.year
