with claims as not materialized (
    select * from {{ ref('int_tbcast__claims') }}
),

people as not materialized (
    select * from {{ ref('int_tbcast__people') }}
),

dispensed as (
    select counted.person, counted.n_rows, coalesce(people.location, {{ tbcast_unknown_location() }}) as location
    from (select person, count(*) as n_rows from claims where is_dispensing group by person) as counted
    left join people on counted.person = people.person
),

-- One person's claims are no separate events, so together they weigh one.
weighted as (
    select
        'diagnoses' as input, coalesce(claims.location, people.location) as location, claims.first_day, claims.last_day,
        sum(1000000 // people.n_diagnoses + 1) as millionths
    from claims
    inner join people on claims.person = people.person
    where claims.is_diagnosis
    group by all
    union all
    select
        'dispensings' as input, dispensed.location, claims.first_day, claims.last_day,
        sum(1000000 // dispensed.n_rows + 1) as millionths
    from claims
    inner join dispensed on claims.person = dispensed.person
    where claims.is_dispensing
    group by all
),

counted as (
    select
        input, location, true as is_person_level,
        cast(year(first_day) as integer) as year,
        cast(if(last_day - first_day > 31, null, month(first_day)) as integer) as month,
        cast(1 as bigint) << day(first_day) as days,
        millionths / 1e6 as known_value
    from weighted
)

select * from ({{ tbcast_reported_spans('counted') }})
