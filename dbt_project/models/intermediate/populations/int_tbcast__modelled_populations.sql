{{ config(materialized='tbcast_view') }}

select
    cells.location, cells.measure, cells.year, cells.sex, cells.age_start, cells.source, cells.population,
    totals.population as total
from {{ ref('int_tbcast__cell_populations') }} as cells
inner join {{ ref('int_tbcast__cell_populations') }} as totals using (location, measure, year)
where cells.is_modelled and totals.age_level = 'all' and totals.sex = 'both' and totals.population is not null
