with sources as (
    select * from {{ ref('stg_tbcast__sources') }}
),

locations as (
    select * from {{ ref('int_tbcast__locations') }}
),

optional_inputs (input, unless, detail, remedy) as (
    values
    (
        'tb_deaths', null, 'With no TB deaths, the marts mortality_forecast and daly are empty.',
        'Supply tb_deaths (year, sex, age, deaths).'
    ),
    (
        'life_table', 'deaths', 'With no life table and no all-cause deaths, the mart daly is empty.',
        'Supply life_table (age, life_expectancy), or deaths (year, sex, age, deaths).'
    ),
    (
        'standard_population',
        null,
        'With no standard of your own, standardised_rates has the published standards only.',
        'Supply standard_population (age, population).'
    ),
    (
        'diagnoses', null, 'With no claims, the marts claims_cohort and claims_by_year are empty.',
        'To count cases from claims, supply diagnoses and dispensings in place of notifications.'
    ),
    (
        'interventions', null, 'With no interventions, the mart intervention_impact is empty.',
        'Supply interventions (intervention, start_year, full_year, reduction).'
    ),
    (
        'incidence_estimates', null,
        'With no estimates of incidence, the mart case_detection is empty, and better case finding looks like more TB.',
        'Supply incidence_estimates (year, cases), or WHO''s TB_burden_countries file.'
    ),
    (
        'migration',
        null,
        'A projection of tbcast''s own takes migration from what births and deaths leave unexplained.',
        'Supply migration (year, sex, age, net_migration) to use your own estimates.'
    ),
    (
        'births', null, 'A projection of tbcast''s own takes 1.05 boys to be born for each girl.',
        'Supply births (year, sex, births) to use your own ratio.'
    )
),

absent_inputs as (
    select 'info' as severity, 'absent_input' as check_name, input, detail, remedy
    from optional_inputs
    where
        input not in (select input from sources)
        and coalesce(unless not in (select input from sources), true)
        and (input not in ('migration', 'births') or 'fertility' in (select input from sources))
),

absent_months as (
    select
        'info' as severity,
        'absent_input' as check_name,
        'notifications' as input,
        'With no cases by month, the mart monthly_forecast is empty.' as detail,
        'Give notifications a column month or date.' as remedy
    where not exists (select 1 from {{ ref('int_tbcast__monthly_cases') }})
),

simulated as (
    select
        'warning' as severity,
        'simulated_example' as check_name,
        'Every figure here comes from the simulated example.' as detail,
        'Set tbcast_input_dir to a folder of your own inputs, with no rows of the example.' as remedy
    where {{ tbcast_is_simulated() }}
),

unknown_locations as (
    select
        'warning' as severity,
        'location_in_one_input' as check_name,
        sources.input,
        sources.file || ': ' || count(*) || ' of its rows name a location that no other input has, first the rows '
        || array_to_string(min(landed.row_number, 5), ', ')
        || '. They count under ' || {{ tbcast_unknown_location() }} || ', as the text could be anything.' as detail,
        'Spell the location as the population does, or map it in inputs.yml.' as remedy
    from {{ ref('base_tbcast__landing') }} as landed
    anti join {{ ref('stg_tbcast__known_locations') }} using (location)
    inner join sources on landed.source_id = sources.source_id
    where
        landed.record = 'row' and landed.location is not null and sources.input not in ('dispensings', 'persons')
        and (sources.input != 'diagnoses' or {{ tbcast_unknown_location() }} in (select location from locations))
    group by sources.input, sources.file
),

from_readers as (
    select severity, check_name, input, location, detail, remedy
    from {{ ref('base_tbcast__landing') }}
    where record = 'finding'
),

as_read as (
    select
        'info' as severity,
        'as_read' as check_name,
        input,
        file || ': ' || description || '.' as detail,
        'If this is not what the file means, say so in inputs.yml.' as remedy
    from sources
),

total_mismatches as (
    select
        'warning' as severity,
        'total_mismatch' as check_name,
        input,
        location,
        'Totals over ' || total_of || ' differ from their parts in '
        || coalesce({{ tbcast_listed('year') }}, 'this table') || '. At worst a total is '
        || max_by(
            {{ tbcast_number('total') }} || ' and its parts sum to ' || {{ tbcast_number('parts') }},
            [abs(total - parts), total, parts]
        )
        || '. The parts are used.' as detail,
        'Check the source for a missing or mistyped row.' as remedy
    from {{ ref('int_tbcast__total_checks') }}
    group by input, location, total_of
),

outcomes (outcome, severity, because, remedy) as (
    values
    ('unknown_age', 'info', 'their age is unknown', 'Rates are that much too low. Supply the ages if you can.'),
    ('unknown_sex', 'info', 'their sex is unknown', 'Rates are that much too low. Supply the sex if you can.'),
    (
        'part_year',
        'warning',
        'the input covers only part of the year',
        'Supply the other months once the year is complete.'
    ),
    ('no_population', 'warning', 'there is no population', 'Supply the population of this location and these years.'),
    ('outside_years', 'info', 'of tbcast_first_year or tbcast_last_year', 'Widen the years to use them.'),
    (
        'unresolved', 'warning', 'their band is too broad, their sex is not given, or a value beside them is missing',
        'They still count in the totals that they resolve. Supply them by the usual sexes and ages.'
    )
),

left_out as (
    select
        outcomes.severity,
        outcomes.outcome as check_name,
        counted.input,
        counted.location,
        {{ tbcast_number(tbcast_sum('counted.events')) }} || if(counted.input = 'notifications', ' cases', ' deaths')
        || ' in ' || {{ tbcast_listed('counted.year') }} || ' are left out of the models, because '
        || outcomes.because || '.' as detail,
        outcomes.remedy
    from {{ ref('int_tbcast__case_outcomes') }} as counted
    inner join outcomes on counted.outcome = outcomes.outcome
    group by outcomes.severity, outcomes.outcome, outcomes.because, outcomes.remedy, counted.input, counted.location
),

shared_out as (
    select
        'info' as severity,
        replace(outcome, '_shared', '') as check_name,
        input,
        location,
        {{ tbcast_number(tbcast_sum('events')) }} || if(input = 'notifications', ' cases', ' deaths') || ' in '
        || {{ tbcast_listed('year') }} || ' have an ' || replace(replace(outcome, '_shared', ''), '_', ' ')
        || ', and are shared out in proportion to the others.' as detail,
        'Supply what is unknown if you can. To leave them out, set tbcast_unknown_cases to leave_out.' as remedy
    from {{ ref('int_tbcast__case_outcomes') }}
    where outcome like '%_shared'
    group by input, location, outcome
),

incomplete_groups as (
    select
        'warning' as severity,
        'incomplete_group' as check_name,
        input,
        location,
        'The group has no ' || input || ' for ' || {{ tbcast_listed('year') }} || ', because these members lack them: '
        || array_to_string(list_sort(list_distinct(flatten(list(missing_members))))[1:10], ', ') || '.' as detail,
        'Supply those years for every member, with rows of 0 if there were truly none.' as remedy
    from {{ ref('int_tbcast__group_years') }}
    where missing_members is not null
    group by input, location
),

listed as (
    select * from {{ ref('stg_tbcast__location_groups') }}
    where year is not null
),

lapsed_members as (
    select
        'warning' as severity,
        'lapsed_member' as check_name,
        'location_groups' as input,
        member as location,
        'This location is in a group in some years, but in none in ' || {{ tbcast_listed('year') }} || '.' as detail,
        'A year in location_groups lists all of that year''s members, not just the changes.' as remedy
    from (select distinct ever.member from listed as ever) as members
    cross join (select distinct dated.year from listed as dated) as years
    anti join listed using (member, year)
    group by member
),

changing_groups as (
    select
        'warning' as severity,
        'membership_changes' as check_name,
        'location_groups' as input,
        location,
        'Its members change in ' || {{ tbcast_listed('year') }} || ', so its counts may step there. '
        || 'A forecast year has the latest members listed by then.' as detail,
        'To follow one area through time, list the same members in every year.' as remedy
    from (
        select location, year from {{ ref('int_tbcast__members') }}
        where is_group
        group by location, year
        qualify
            list(member order by member)
            != lag(list(member order by member)) over (partition by location order by year)
    )
    group by location
),

input_locations as (
    select distinct input, location from {{ ref('int_tbcast__parts') }}
    where location is not null
),

without_cases as (
    select
        if(starts_with(input, 'population'), 'info', 'warning') as severity,
        'location_in_one_input' as check_name,
        input,
        'No notifications exist for ' || count(*) || ' of its locations: '
        || array_to_string(list(location order by location)[1:10], ', ')
        || if(count(*) > 10, ' and others.', '.') as detail,
        'If these should match, spell them as the notifications do, or map them in inputs.yml.' as remedy
    from input_locations
    where location not in (select cases.location from input_locations as cases where cases.input = 'notifications')
    group by input
),

without_population as (
    select
        'warning' as severity,
        'location_in_one_input' as check_name,
        'population' as input,
        location,
        'This location has no population in any year, so it is left out.' as detail,
        'Supply its population under the same name, or map the name in inputs.yml.' as remedy
    from locations
    where
        not is_group
        and location not in (select location from input_locations where starts_with(input, 'population'))
)

{% for found in [
    'absent_inputs', 'absent_months', 'simulated', 'from_readers', 'as_read', 'total_mismatches', 'left_out',
    'shared_out', 'changing_groups', 'incomplete_groups', 'lapsed_members', 'without_cases', 'without_population',
    'unknown_locations'
] %}
    select * from {{ found }} {{ 'union all by name' if not loop.last }}
{% endfor %}
