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

wholes as (
    select
        location, measure, year, sex, standard,
        {{ tbcast_sum('population') }} as all_people,
        {{ tbcast_sum('weight') }} as all_weight,
        min(age_start) as first_age,
        max(age_end) as last_age,
        sum(age_end - age_start + 1) <= last_age - first_age as has_gap
    from strata
    group by location, measure, year, sex, standard
),

-- Lists cannot spill to disk, so only the few series with a gap get them.
gapped as (
    select location, measure, year, sex, standard, list(strata.age_start) as starts, list(strata.age_end) as ends
    from strata
    inner join wholes using (location, measure, year, sex, standard)
    where wholes.has_gap
    group by location, measure, year, sex, standard
),

-- A case counts as this many in the standard. Such figures are near 1, and suit a fixed-point sum.
case_weights as (
    select
        location, measure, year, sex, standard, strata.cases,
        strata.weight / nullif(wholes.all_weight, 0) * wholes.all_people / nullif(strata.population, 0) as case_weight
    from strata
    inner join wholes using (location, measure, year, sex, standard)
),

sums as (
    select
        location, measure, year, sex, standard,
        {{ tbcast_sum('cases') }} as all_cases,
        {{ tbcast_sum('cases * case_weight', places=14) }} as weighted_cases,
        {{ tbcast_sum('cases * case_weight * case_weight', places=14) }} as variance
    from case_weights
    group by location, measure, year, sex, standard
    having count(cases) = count(*) and count(case_weight) > 0
)

-- A run is a stretch of ages with no gap in it.
select
    location, measure, year, sex, standard, wholes.all_people,
    coalesce(list_sort([age for age in gapped.starts if not list_contains(gapped.ends, age - 1)]), [wholes.first_age])
        as run_starts,
    coalesce(list_sort([age for age in gapped.ends if not list_contains(gapped.starts, age + 1)]), [wholes.last_age])
        as run_ends,
    sums.all_cases,
    sums.weighted_cases / wholes.all_people as rate,
    sqrt(sums.variance) / wholes.all_people as standard_error
from sums
inner join wholes using (location, measure, year, sex, standard)
left join gapped using (location, measure, year, sex, standard)
