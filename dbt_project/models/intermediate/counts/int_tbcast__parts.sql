with parts as (
    select
        input, location, year, sex, age_start,
        if(age_start = {{ tbcast_unknown_age() }}, age_end, least(age_end, {{ tbcast_open_end() }})) as age_end,
        if(has_missing, null, known_value) as value,
        known_value, is_rate, is_person_level, origin
    from {{ ref('int_tbcast__totals_and_parts') }}
    where is_part
),

-- A list of people has no row for a year without cases, yet that year was reported.
list_shapes as (
    select
        input,
        min(year) as first_year,
        max(year) as last_year,
        min(sex) filter (where sex != 'unknown') as sex,
        min(age_start) as age_start,
        min_by(age_end, [age_start, age_end]) as age_end
    from parts
    where is_person_level
    group by input
),

listed_locations as (
    select input, location from parts
    where is_person_level
    union
    select list_shapes.input, listed.member as location
    from list_shapes
    cross join {{ ref('stg_tbcast__location_groups') }} as listed
    where listed.member in (select location from parts)
),

reported_years as (
    select
        list_shapes.input,
        listed_locations.location,
        cast(unnest(generate_series(list_shapes.first_year, list_shapes.last_year)) as integer) as year,
        list_shapes.sex, list_shapes.age_start, list_shapes.age_end,
        0.0 as value, 0.0 as known_value, false as is_rate, true as is_person_level
    from list_shapes
    inner join listed_locations on list_shapes.input = listed_locations.input
)

select * from parts
union all by name
select * from reported_years
anti join (select * from parts where sex != 'unknown' and age_start != {{ tbcast_unknown_age() }})
    using (input, location, year)
