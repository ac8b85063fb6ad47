{{ config(pre_hook="{{ tbcast_stop_on_errors(ref('stg_tbcast__errors')) }}") }}

with claims as not materialized (
    select * from {{ ref('stg_tbcast__rows') }}
    where input in ('diagnoses', 'dispensings')
),

codes as (
    select distinct input, code from claims
),

-- A code counts with or without its dot, and with any further digits.
diagnosis_codes as (
    select codes.code, min(icd.meaning) as meaning
    from codes
    inner join {{ ref('tbcast_diagnosis_codes') }} as icd
        on starts_with(regexp_replace(upper(codes.code), '[^A-Z0-9]', '', 'g'), replace(icd.icd10, '.', ''))
    where codes.input = 'diagnoses'
    group by codes.code
),

drugs as (
    select
        list(lower(abbreviation)) as abbreviations,
        flatten(list(string_split(lower(concat_ws('|', names, atc_codes)), '|'))) as names
    from {{ ref('tbcast_drugs') }}
),

-- An abbreviation must be the whole text; a name or an ATC code may stand beside a dose.
drug_codes as (
    select codes.code
    from codes
    cross join drugs
    where
        codes.input = 'dispensings'
        and (
            list_has_all(drugs.abbreviations, regexp_split_to_array({{ tbcast_plain('codes.code') }}, '\s*[+/]\s*'))
            or list_has_any(drugs.names, regexp_extract_all({{ tbcast_plain('codes.code') }}, 'j\d\d[a-z]{2}\d\d|\pL+'))
        )
),

last_dispensings as (
    select person_id, max(day) as day
    from claims
    semi join drug_codes using (code)
    where input = 'dispensings'
    group by person_id
),

diagnosed as (
    select
        claims.person_id,
        bool_or(diagnosis_codes.meaning = 'active') as has_active_tb,
        bool_or(diagnosis_codes.meaning = 'latent') as has_latent_tb,
        bool_or(diagnosis_codes.meaning = 'hiv') as has_hiv,
        -- The first diagnosis of active TB if there is one, else the first of any kind.
        min({
            'is_other': coalesce(diagnosis_codes.meaning != 'active', true),
            'day': claims.day,
            'location': claims.location,
            'sex': claims.sex,
            'age_start': claims.age_start,
            'origin': claims.origin
        }) as first_claim
    from claims
    left join diagnosis_codes on claims.code = diagnosis_codes.code
    where claims.input = 'diagnoses'
    group by claims.person_id
),

extract_span as (
    select year(min(day)) + {{ tbcast_setting('washout_years') }} as first_year
    from claims
    where input = 'diagnoses'
),

judged as (
    select
        unnest(diagnosed.first_claim),  -- noqa: AL03
        extract_span.first_year,
        case
            when diagnosed.has_active_tb is not true then if(diagnosed.has_latent_tb, 'latent_only', 'no_tb_diagnosis')
            when year(diagnosed.first_claim.day) < extract_span.first_year then 'washout'
            when diagnosed.has_hiv then 'hiv'
            when coalesce(last_dispensings.day < diagnosed.first_claim.day, true) then 'no_drug'
            else 'case'
        end as outcome
    from diagnosed
    cross join extract_span
    left join last_dispensings on diagnosed.person_id = last_dispensings.person_id
)

select
    coalesce(judged.location, {{ tbcast_sole_location() }}) as location,
    cast(year(judged.day) as integer) as year,
    cast(month(judged.day) as integer) as month,
    judged.sex,
    coalesce(bands.age_start, judged.age_start) as age_start,
    coalesce(bands.age_end, judged.age_start) as age_end,
    judged.outcome,
    judged.first_year,
    bit_or(cast(1 as bigint) << day(judged.day)) as days,
    count(*) as people,
    min(judged.origin) as origin
from judged
left join {{ ref('stg_tbcast__person_bands') }} as bands on judged.age_start = bands.age
group by all
