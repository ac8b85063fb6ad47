with counted as (
    select * from {{ ref('int_tbcast__counts') }}
    semi join (select * from {{ ref('int_tbcast__totals_and_parts') }} where is_part) as parts
        using (input, location, year, sex, age_start, age_end, total_depth)
    where
        input in ('notifications', 'tb_deaths', 'deaths') and known_value is not null
        -- Claims are judged by all their rows, and not by the cases among them.
        and not exists (select 1 from {{ ref('int_tbcast__claimants') }})
)

select * from ({{ tbcast_reported_spans('counted') }})
