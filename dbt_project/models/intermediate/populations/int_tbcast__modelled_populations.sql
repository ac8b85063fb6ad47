{{ config(materialized='view') }}

select location, measure, year, sex, age_start, source, population
from {{ ref('int_tbcast__cell_populations') }}
where is_modelled
