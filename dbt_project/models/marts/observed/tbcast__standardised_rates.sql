with standards as (
    select * from {{ ref('int_tbcast__standards') }}
),

-- A standard's band is spread evenly over its ages. Its open band has no ages to spread over,
-- so the bands that reach it form one stratum.
band_weights as (
    select
        bands.location, standards.standard, bands.age_start, bands.age_end,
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
    where bands.measure = 'cases' and bands.age_level = 'detail' and not {{ tbcast_is_all_ages('bands') }}
    group by bands.location, standards.standard, bands.age_start, bands.age_end
),

strata as (
    select
        cells.location, cells.year, cells.sex, band_weights.standard, band_weights.stratum,
        min(cells.age_start) as age_start,
        max(cells.age_end) as age_end,
        {{ tbcast_sum('band_weights.weight') }} as weight,
        {{ tbcast_complete_sum('cells.events') }} as cases,
        {{ tbcast_complete_sum('cells.population') }} as population
    from {{ ref('int_tbcast__cells') }} as cells
    inner join band_weights on cells.location = band_weights.location and cells.age_start = band_weights.age_start
    where cells.measure = 'cases' and cells.age_level = 'detail'
    group by cells.location, cells.year, cells.sex, band_weights.standard, band_weights.stratum
),

-- A case counts as this many in the standard. Such figures are near 1, and suit a fixed-point sum.
case_weights as (
    select
        *,
        {{ tbcast_sum('population', over='whole') }} as all_people,
        weight / nullif({{ tbcast_sum('weight', over='whole') }}, 0) * all_people / nullif(population, 0) as case_weight
    from strata
    window whole as (partition by location, year, sex, standard)
),

weighted as (
    select
        location, year, sex, standard, all_people,
        min(age_start) as age_start,
        max(age_end) as age_end,
        {{ tbcast_sum('cases') }} as all_cases,
        {{ tbcast_sum('cases * case_weight', places=14) }} / all_people as rate,
        sqrt({{ tbcast_sum('cases * case_weight * case_weight', places=14) }}) / all_people as standard_error
    from case_weights
    group by location, year, sex, standard, all_people
    having count(cases) = count(*) and count(case_weight) > 0
),

-- Dobson's interval scales that of the total count. With no cases, it is the crude rate's.
scaled as (
    select *, if(all_cases > 0, standard_error / sqrt(all_cases), 1 / all_people) as rate_per_case
    from weighted
)

select
    location, year, sex, standard,
    {{ tbcast_age_label('age_start', 'age_end') }} as ages_covered,
    100000 * scaled.rate as rate,
    100000 * greatest(0, scaled.rate + rate_per_case * ({{ tbcast_count_bound('all_cases', 'lower') }} - all_cases))
        as rate_lower,
    100000 * greatest(0, scaled.rate + rate_per_case * ({{ tbcast_count_bound('all_cases', 'upper') }} - all_cases))
        as rate_upper
from scaled
{{ tbcast_join_poisson_limits('all_cases') }}
