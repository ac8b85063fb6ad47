with observations as (
    select * from {{ ref('int_tbcast__observations') }}
    where left_out_because is null
),

sums as (
    {{ tbcast_sum_into_cells('observations') }}
),

reported_years as (
    select distinct location, measure, year from observations
    where value is not null
)

-- In a year that its location reports, a cell with no rows has no cases.
select
    cells.* exclude (origin, is_total_alone),
    if(sums.location is null, 0, sums.total) as events,
    sums.origin
from {{ ref('int_tbcast__cell_populations') }} as cells
semi join reported_years using (location, measure, year)
left join sums using (location, measure, year, sex, age_level, age_start)
