-- The outcomes of a location's cases sum to what its input holds, and none is negative.
with as_read as (
    select location, input, year, sum(known_value) as cases
    from {{ ref('int_tbcast__totals_and_parts') }}
    where is_part and input in ('notifications', 'tb_deaths')
    group by all
),

accounted as (
    select location, input, year, sum(cases) as cases, min(cases) as smallest
    from {{ ref('tbcast__case_accounting') }}
    group by all
)

select location, input, year
from as_read
left join accounted using (location, input, year)
where abs(as_read.cases - coalesce(accounted.cases, 0)) > 0.001 or accounted.smallest < 0
