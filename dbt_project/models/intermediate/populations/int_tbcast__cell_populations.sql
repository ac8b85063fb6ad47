with age_groups as (
    select * from {{ ref('int_tbcast__age_groups') }}
),

spans as (
    select
        location, measure,
        least(min(year), {{ tbcast_setting('fixed_year') }}) as first_year,
        greatest(max(year), {{ tbcast_setting('end_year') }}, {{ tbcast_setting('fixed_year') }}) as last_year
    from {{ ref('int_tbcast__observations') }}
    where left_out_because is null
    group by location, measure
),

people as not materialized (
    select series.*, spans.measure
    from {{ ref('int_tbcast__series') }} as series
    inner join spans on series.location = spans.location and series.year between spans.first_year and spans.last_year
    where series.input = 'population'
),

sums as (
    {{ tbcast_sum_into_cells('people') }}
),

cells as (
    select
        age_groups.* exclude (is_by_sex), years.year, years.source, years.origin, age_groups.is_by_sex,
        unnest(if(age_groups.is_by_sex, ['female', 'male', 'both'], ['both'])) as sex
    from age_groups
    inner join (
        select location, measure, year, max(source) as source, min(origin) as origin from people
        group by all
    ) as years using (location, measure)
)

select
    cells.* exclude (origin, is_by_sex),
    cells.age_level = 'detail' and cells.is_by_sex = (cells.sex != 'both') as is_modelled,
    if(abs(sums.covered - 1) < 1e-9, sums.total, null) as population,
    coalesce(sums.origin, cells.origin) as origin
from cells
left join sums using (location, measure, year, sex, age_level, age_start)
