with standards as (
    select * from {{ ref('int_tbcast__standards') }}
),

-- A standard's band is spread evenly over its ages. Its open band has no ages to spread over,
-- so the bands that reach it form one stratum.
band_weights as (
    select
        bands.location, bands.measure, standards.standard, bands.age_start, bands.age_end,
        if(bool_or(standards.age_end = {{ tbcast_open_end() }}), {{ tbcast_open_end() }}, bands.age_start) as stratum,
        {{ tbcast_sum("standards.weight * case
            when standards.age_end = " ~ tbcast_open_end() ~ " then cast(bands.age_start <= standards.age_start as integer)
            else (least(bands.age_end, standards.age_end) - greatest(bands.age_start, standards.age_start) + 1)
                / (standards.age_end - standards.age_start + 1)
        end") }} as weight
    from {{ ref('int_tbcast__age_groups') }} as bands
    inner join standards
        on
            coalesce(standards.location, bands.location) = bands.location
            and bands.age_start <= standards.age_end and bands.age_end >= standards.age_start
    where
        (bands.measure = 'cases' or (bands.measure = 'deaths' and standards.standard = 'who'))
        and bands.age_level = 'detail' and not {{ tbcast_is_all_ages('bands') }}
    group by bands.location, bands.measure, standards.standard, bands.age_start, bands.age_end
),

strata as (
    select
        cells.location, cells.measure, cells.year, cells.sex, band_weights.standard, band_weights.stratum,
        min(cells.age_start) as age_start,
        max(cells.age_end) as age_end,
        {{ tbcast_sum('band_weights.weight') }} as weight,
        {{ tbcast_complete_sum('cells.events') }} as cases,
        {{ tbcast_complete_sum('cells.population') }} as population
    from {{ ref('int_tbcast__cells') }} as cells
    inner join band_weights using (location, measure, age_start)
    where cells.age_level = 'detail'
    group by cells.location, cells.measure, cells.year, cells.sex, band_weights.standard, band_weights.stratum
    -- An age with no people has no rate, and so no weight.
    having coalesce(sum(cells.population) > 0, true)
),

-- A case counts as this many in the standard. Such figures are near 1, and suit a fixed-point sum.
case_weights as (
    select
        *,
        {{ tbcast_sum('population', over='whole') }} as all_people,
        coalesce(age_start != 1 + lag(age_end) over by_age, true) as starts_run,
        coalesce(age_end + 1 != lead(age_start) over by_age, true) as ends_run,
        weight / nullif({{ tbcast_sum('weight', over='whole') }}, 0) * all_people / nullif(population, 0) as case_weight
    from strata
    window whole as (partition by location, measure, year, sex, standard), by_age as (whole order by age_start)
)

select
    location, measure, year, sex, standard, all_people,
    list_sort(list(age_start) filter (where starts_run)) as run_starts,
    list_sort(list(age_end) filter (where ends_run)) as run_ends,
    {{ tbcast_sum('cases') }} as all_cases,
    {{ tbcast_sum('cases * case_weight', places=14) }} / all_people as rate,
    sqrt({{ tbcast_sum('cases * case_weight * case_weight', places=14) }}) / all_people as standard_error
from case_weights
group by location, measure, year, sex, standard, all_people
having count(cases) = count(*) and count(case_weight) > 0
