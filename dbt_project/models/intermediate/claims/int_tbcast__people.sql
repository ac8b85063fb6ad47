with claims as not materialized (
    select * from {{ ref('int_tbcast__claims') }}
),

diagnosed as not materialized (
    select * from {{ ref('int_tbcast__diagnosed') }}
),

given as (
    select
        count(location) > 0 as has_locations,
        count(is_female) > 0 as has_sexes,
        count(birth_day) + count(age_start) > 0 as has_ages
    from claims
),

-- A person with no location is in the only one that there is.
fallback as (
    select
        case
            when count(*) = 1 then min(known.location)
            when (select has_locations from given) then {{ tbcast_unknown_location() }}
            else 'All'
        end as location
    from {{ ref('stg_tbcast__known_locations') }} as known
),

-- First, what the diagnosis that dates the person says. The age is packed so that its ends stay together.
at_diagnosis as (
    select
        claims.person,
        min(claims.location) as location,
        bool_or(claims.is_female) as is_female,
        min(cast(claims.age_start as integer) * 1000 + claims.age_end) as ages,
        min(claims.last_day) as last_day,
        min(claims.origin) as origin
    from claims
    inner join diagnosed on claims.person = diagnosed.person and claims.first_day = diagnosed.day
    where claims.is_diagnosis and (claims.is_active or not diagnosed.has_tb_code)
    group by claims.person
),

incomplete as (
    select diagnosed.person, diagnosed.day
    from at_diagnosis
    inner join diagnosed on at_diagnosis.person = diagnosed.person
    cross join given
    where
        (given.has_locations and at_diagnosis.location is null)
        or (given.has_sexes and at_diagnosis.is_female is null)
        or (given.has_ages and at_diagnosis.ages is null)
),

-- Then the table of persons, the other diagnoses and the dispensings, each by its nearest row in time.
other_rows as (
    select
        claims.*,
        incomplete.day,
        coalesce(greatest(claims.first_day - incomplete.day, incomplete.day - claims.last_day, 0), 0) as days_apart,
        -- The kind of row counts before the days do.
        (cast(claims.is_diagnosis as integer) + 2 * cast(claims.is_dispensing as integer)) * 1000000 + days_apart
            as distance,
        cast(round((incomplete.day - claims.first_day - (claims.last_day - claims.first_day) / 2) / 365.25) as integer)
            as years_older
    from claims
    inner join incomplete on claims.person = incomplete.person
    where
        claims.location is not null or claims.is_female is not null
        or claims.birth_day is not null or claims.age_start is not null
),

-- Each key ends with the value itself, so that a tie does not depend on the order of rows.
elsewhere as (
    select
        person,
        arg_min(location, (cast(distance as bigint) << 32) + cast(hash(location) >> 32 as bigint)) as location,
        arg_min(is_female, 2 * distance + cast(is_female as integer)) as is_female,
        arg_min(birth_day, (cast(distance as bigint) << 32) + (birth_day - date '1800-01-01')) as born,
        any_value(day) as dated,
        if(year(born) = year(dated), 0, {{ tbcast_completed_years('born', 'dated') }}) as age_from_birth,
        -- A band cannot be moved by the years between.
        arg_min(
            cast(age_start as integer) * 1000 + age_end
            + if(age_start = age_end, 1001 * greatest(years_older, -age_start), 0),
            cast(days_apart as bigint) * 1000 + age_start
        ) as ages
    from other_rows
    group by person
),

combined as (
    select
        diagnosed.*,
        at_diagnosis.origin,
        at_diagnosis.last_day,
        coalesce(at_diagnosis.location, elsewhere.location) as known_location,
        coalesce(at_diagnosis.is_female, elsewhere.is_female) as is_female,
        coalesce(
            at_diagnosis.ages,
            if(elsewhere.age_from_birth between 0 and 110, 1001 * elsewhere.age_from_birth, null),
            elsewhere.ages
        ) as ages
    from diagnosed
    inner join at_diagnosis on diagnosed.person = at_diagnosis.person
    left join elsewhere on diagnosed.person = elsewhere.person
)

select
    person, n_diagnoses, day, last_day, strict_day, outcome, origin,
    coalesce(known_location, fallback.location) as location,
    case is_female when true then 'female' when false then 'male' else if(given.has_sexes, 'unknown', 'both') end
        as sex,
    cast(coalesce(ages // 1000, if(given.has_ages, {{ tbcast_unknown_age() }}, 0)) as integer) as age_start,
    cast(coalesce(ages % 1000, {{ tbcast_unknown_age() }}) as integer) as age_end
from combined
cross join given
cross join fallback
