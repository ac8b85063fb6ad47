with last_steps as (
    select *, people_left_out + people_remaining as coded from {{ ref('int_tbcast__claims_steps') }}
    where step = 'no_drug'
),

counted as (
    select * from last_steps
    where year_left_out_because is null
),

definitions as (
    select
        'claims_definition_matters' as check_name,
        'dispensings' as input,
        location,
        'Asking for two TB drugs within 90 days of a diagnosis would lower the cases by over a tenth in '
        || {{ tbcast_years_listed('year') }} || '. Most of all, '
        || arg_min(
            year || ' would have ' || strict_cases || ' for ' || people_remaining,
            [strict_cases / people_remaining, year]
        )
        || '. A diagnosis that was ruled out counts once any listed antibiotic follows it, which can make a false fall.'
            as detail,
        'To use that rule, set tbcast_claims_min_drugs to 2 and tbcast_claims_window_days to 90. '
        || 'claims_by_year has both series.' as remedy
    from counted
    where 10 * strict_cases < 9 * people_remaining
    group by location
),

-- A null location is all places together, whose change shows even where each has few people.
shares as (
    select location, year, sum(people_left_out) as untreated, sum(coded) as coded_people
    from counted
    where coded > 0 and location in (select member from {{ ref('int_tbcast__members') }})
    group by year, rollup(location)
),

-- A change is large if it costs a tenth of the cases, and is three standard errors.
changes as (
    select
        low.location, low.year as low_year, high.year as high_year,
        low.untreated / low.coded_people as low_share,
        high.untreated / high.coded_people as high_share,
        (low.untreated + high.untreated) / (low.coded_people + high.coded_people) as pooled
    from shares as low
    inner join shares as high on low.location is not distinct from high.location
    where
        1 - high_share < 0.9 * (1 - low_share)
        and high_share - low_share > 3 * sqrt(pooled * (1 - pooled) * (1 / low.coded_people + 1 / high.coded_people))
    qualify row_number() over (partition by low.location order by low_share - high_share, low_year, high_year) = 1
),

changing_shares as (
    select
        'claims_no_drug_share' as check_name,
        'dispensings' as input,
        location,
        'The share of people with a TB code and no drug is ' || round(100 * low_share)::int || '% in ' || low_year
        || ' but ' || round(100 * high_share)::int || '% in ' || high_year || ', so the trend in cases may be false.'
        || {{ tbcast_unmatched_drugs() }} as detail,
        'If TB drugs go unrecognised, list them in drug_codes (code, drug). claims_by_year has each year''s steps.'
            as remedy
    from changes
    where location is not null or not exists (select 1 from changes as own where own.location is not null)
),

-- A steady share hides no trend, but it may hide the level.
high_shares as (
    select
        'claims_mostly_no_drug' as check_name,
        'dispensings' as input,
        round(100 * sum(untreated) / sum(coded_people))::int
        || '% of the people with a TB code have no TB drug that counts.'
        || {{ tbcast_unmatched_drugs() }} as detail,
        'That is usual where diagnoses are ruled out. '
        || 'If TB drugs go unrecognised, list them in drug_codes (code, drug).' as remedy
    from shares
    where location is null and exists (select 1 from {{ ref('int_tbcast__unmatched_drugs') }})
    having 2 * sum(untreated) > sum(coded_people) and not exists (select 1 from changes)
),

causes (left_out_because, input, cause, remedy) as (
    values
    ('diagnoses_missing', 'diagnoses', 'The diagnoses do not cover all of ', 'Supply both files for whole years.'),
    (
        'dispensings_missing', 'dispensings', 'The dispensings do not cover all of ',
        'Supply both files for whole years.'
    ),
    (
        'no_tb_code', 'diagnoses', 'No code of active TB is recognised in ',
        'If those years have codes of another system, list them in diagnosis_codes (code, meaning).'
    )
),

uncovered_years as (
    select
        'claims_year_left_out' as check_name,
        causes.input,
        years.location,
        causes.cause || {{ tbcast_years_listed('years.year') }} || '. Cases there are missing, not zero.' as detail,
        causes.remedy
    from {{ ref('int_tbcast__claims_years') }} as years
    inner join causes on years.left_out_because = causes.left_out_because
    group by causes.input, causes.cause, causes.remedy, years.location
),

late_starts as (
    select
        'claims_year_left_out' as check_name,
        'diagnoses' as input,
        location,
        'The diagnoses begin later here than elsewhere, so the washout ends with ' || max(year)
        || '. Cases until then are missing, not zero.' as detail,
        'Supply the earlier claims. If the place was renamed, map the names in inputs.yml.' as remedy
    from {{ ref('int_tbcast__claims_years') }}
    where left_out_because = 'washout' and location != {{ tbcast_unknown_location() }}
    group by location
    qualify max(year) > min(max(year)) over ()
),

unused_places as (
    select
        'location_in_one_input' as check_name,
        input,
        file || ': no other input names any place in its column ' || to_json(columns['location'])
        || ', so that is not used.' as detail,
        'If the population is of all these places together, list the column under `ignore` in inputs.yml.' as remedy
    from {{ ref('stg_tbcast__sources') }}
    where
        input in ('diagnoses', 'persons') and map_contains(columns, 'location')
        and not exists (select 1 from {{ ref('int_tbcast__claims') }} as claims where claims.location is not null)
),

-- Treatment with no code is the mirror of a code with no drug.
treated as (
    select claims.person, year(min(claims.first_day)) as year
    from {{ ref('int_tbcast__claims') }} as claims
    where claims.drugs != 0
    group by claims.person
    having bit_count(bit_or(claims.drugs) & ~{{ tbcast_drugs_of_use('common') }}) >= 3
),

uncoded as (
    select treated.year, count(*) filter (where diagnosed.has_tb_code is not true) as people, count(*) as everyone
    from treated
    left join {{ ref('int_tbcast__diagnosed') }} as diagnosed on treated.person = diagnosed.person
    where treated.year in (select year from counted)
    group by treated.year
),

uncoded_treatments as (
    select
        'claims_no_code_share' as check_name,
        'diagnoses' as input,
        sum(people) || ' of the ' || sum(everyone) || ' people who begin three or more TB drugs in '
        || {{ tbcast_years_listed('year') }} || ' have no recognised code of active TB, and are no cases.' as detail,
        'Check that every column of diagnoses is read and that the ids agree. List other codes in diagnosis_codes.'
            as remedy
    from uncoded
    where people >= 5 and 5 * people > everyone
    having count(*) > 0
),

absent_traits as (
    select
        'claims_without_' || trait as check_name,
        'diagnoses' as input,
        'No claim and no table of persons gives a readable ' || trait || ', so the cases are not split by it.'
            as detail,
        'Supply persons (person_id, sex, birth_date), or name the column in inputs.yml.' as remedy
    from (select unnest(['sex', 'age']) as trait)
    where exists (
        select 1 from {{ ref('int_tbcast__claimants') }} as claimants
        where if(trait = 'sex', claimants.sex = 'both', {{ tbcast_is_all_ages('claimants') }})
    )
),

unplaced as (
    select
        'location_in_one_input' as check_name,
        'diagnoses' as input,
        sum(people) || ' cases have no location that another input names. They count under '
        || {{ tbcast_unknown_location() }} || '.' as detail,
        'Give each person a location that is spelt as the population spells it.' as remedy
    from {{ ref('int_tbcast__claimants') }}
    where location = {{ tbcast_unknown_location() }} and outcome = 'case'
    having sum(people) > 0
),

findings as (
    {% for found in [
        'definitions', 'changing_shares', 'high_shares', 'uncovered_years', 'late_starts',
        'uncoded_treatments', 'absent_traits', 'unplaced', 'unused_places'
    ] %}
        select * from {{ found }}
        {{ 'union all by name' if not loop.last }}
    {% endfor %}
)

select 'warning' as severity, * from findings
