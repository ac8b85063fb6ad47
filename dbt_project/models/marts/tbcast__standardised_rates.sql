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
    where bands.measure = 'cases' and bands.age_level = 'detail'
    group by bands.location, standards.standard, bands.age_start, bands.age_end
),

strata as (
    select
        cells.location, cells.year, cells.sex, band_weights.standard, band_weights.stratum,
        min(cells.age_start) as age_start,
        max(cells.age_end) as age_end,
        {{ tbcast_sum('band_weights.weight') }} as weight,
        {{ tbcast_complete_sum('cells.events') }} as cases,
        {{ tbcast_sum('cells.population') }} as population
    from {{ ref('int_tbcast__cells') }} as cells
    inner join band_weights on cells.location = band_weights.location and cells.age_start = band_weights.age_start
    where cells.measure = 'cases' and cells.age_level = 'detail'
    group by cells.location, cells.year, cells.sex, band_weights.standard, band_weights.stratum
),

weighted as (
    select
        location, year, sex, standard,
        min(age_start) as age_start,
        max(age_end) as age_end,
        {{ tbcast_sum('weight') }} as total_weight,
        {{ tbcast_sum('cases') }} as all_cases,
        {{ tbcast_sum('population') }} as all_people,
        sum(weight * cases / nullif(population, 0) order by stratum) / total_weight as rate,
        sqrt(sum(cases * pow(weight / nullif(population, 0), 2) order by stratum)) / total_weight as standard_error
    from strata
    group by location, year, sex, standard
    having count(cases) = count(*) and total_weight > 0 and all_people > 0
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
