{% set series = 'input, location, year' %}

with annual as (
    select
        {{ series }}, sex, age_start, age_end, total_depth, is_rate, is_person_level,
        if(is_rate, max(known_value), {{ tbcast_sum('known_value') }}) as known_value,
        bool_or(has_missing) as has_missing,
        min(origin) as origin
    from {{ ref('int_tbcast__counts') }}
    group by {{ series }}, sex, age_start, age_end, total_depth, is_rate, is_person_level
),

total_labels as (
    select label_key from {{ ref('stg_tbcast__aliases') }}
    where kind = 'any' and meaning = 'total'
),

total_locations as (
    select input, location
    from (select distinct input, location from annual)
    qualify
        count(*) over (partition by input) > 1
        and {{ tbcast_label_key('location') }} in (select label_key from total_labels)
),

-- In this order, a band that holds others comes just before the first of them.
with_next_band as (
    select
        *,
        total_depth > min(total_depth) over (partition by {{ series }}) as sums_rows,
        sex = 'both' and bool_or(sex in ('female', 'male') and known_value is not null)
            over (partition by {{ series }}, total_depth) as sums_sexes,
        sex != 'both'
        and bool_or(sex = 'both' and known_value is not null) over (partition by {{ series }}, total_depth)
        and count(known_value) filter (where sex != 'both') over (partition by {{ series }}, total_depth)
        = 0 as is_empty_part,
        lead(age_start) over by_age as next_start,
        lead(age_end) over by_age as next_end
    from annual
    window by_age as (partition by {{ series }}, total_depth, sex order by age_start asc, age_end desc)
)

select
    with_next_band.* exclude (next_start, next_end, sums_rows, sums_sexes, is_empty_part),
    sums_rows,
    sums_sexes and input != 'life_table' as sums_sexes,
    coalesce(next_end <= age_end, false) as sums_ages,
    total_locations.location is not null as sums_locations,
    if(next_start <= age_end and next_end > age_end, {{ tbcast_age_label('next_start', 'next_end') }}, null)
        as overlapped_band,
    not(sums_rows or (sums_sexes and input != 'life_table') or sums_ages or sums_locations or is_empty_part) as is_part
from with_next_band
left join total_locations using (input, location)
