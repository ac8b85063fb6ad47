with age_groups as (
    select * from {{ ref('int_tbcast__age_groups') }}
),

observed_years as (
    select distinct location, measure, year from {{ ref('int_tbcast__observations') }}
    where left_out_because is null
),

-- Only these years are used, so a hole in another stops nothing.
used_years as (
    select * from observed_years
    union
    select
        location, measure,
        unnest(list_append(
            generate_series(max(year) + 1, {{ tbcast_setting('end_year') }}), {{ tbcast_setting('fixed_year') }}
        )) as year
    from observed_years
    group by location, measure
),

people as not materialized (
    select series.*, used_years.measure
    from {{ ref('int_tbcast__series') }} as series
    inner join used_years on series.location = used_years.location and series.year = used_years.year
    where series.input = 'population'
),

sums as (
    {{ tbcast_sum_into_cells('people') }}
),

years as (
    select
        location, measure, year, max(source) as source, min(origin) as origin,
        bool_or({{ tbcast_is_all_ages() }}) as is_total_alone
    from people
    group by all
),

cells as (
    select
        age_groups.*, years.year, years.source, years.origin, years.is_total_alone,
        unnest(if(age_groups.is_by_sex, ['female', 'male', 'both'], ['both'])) as sex
    from age_groups
    inner join years using (location, measure)
)

select
    cells.* exclude (origin, is_by_sex),
    cells.age_level = 'detail' and cells.is_by_sex = (cells.sex != 'both') as is_modelled,
    if(abs(sums.covered - 1) < 1e-9, sums.total, null) as population,
    coalesce(sums.origin, cells.origin) as origin
from cells
left join sums using (location, measure, year, sex, age_level, age_start)
