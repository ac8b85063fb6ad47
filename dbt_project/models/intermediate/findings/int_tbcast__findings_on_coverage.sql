with sources as (
    select * from {{ ref('stg_tbcast__sources') }}
),

-- The rows of zero that int_tbcast__parts adds come from no file.
added_zeros as (
    select * from {{ ref('int_tbcast__parts') }}
    where origin is null
),

-- Other inputs never take an absent year for zero, so there is nothing to say of them.
absent_years as (
    select
        'warning' as severity,
        'missing_rows' as check_name,
        input,
        location,
        'There are no rows from ' || run_start || ' to ' || run_end || ', where the counts around would give about '
        || {{ tbcast_number('round(events_a_day * 365.25)') }} || ' a year. That time is missing, not zero.' as detail,
        'Supply it, with rows of 0 if there were truly none. If the place was renamed, map the names in inputs.yml.'
            as remedy
    from {{ ref('int_tbcast__missing_runs') }} as runs
    where
        run_end - run_start >= 364 and input in (select input from sources where is_person_level)
        and not exists (
            select 1 from {{ ref('int_tbcast__missing_runs') }} as whole
            where
                runs.location is not null and whole.location is null and whole.input = runs.input
                and whole.run_start - runs.run_start between 0 and 364
                and runs.run_end - whole.run_end between 0 and 364
        )
),

years_of_zero as (
    select
        'info' as severity,
        'absent_as_zero' as check_name,
        input,
        location,
        'The table lists no zeros and this place has few cases, so its absent years count as zero: '
        || {{ tbcast_listed('year') }} || '.' as detail,
        'If they were not reported, add their rows with an empty count.' as remedy
    from added_zeros
    where not is_person_level
    group by input, location
),

absent_sexes as (
    select
        'warning' as severity,
        'absent_sex' as check_name,
        input,
        location,
        'No row is ' || sex || ' in ' || {{ tbcast_listed('year') }}
        || '. That sex is missing there, not zero, and so is the total of both.' as detail,
        'Supply its rows, with 0 if there were truly none.' as remedy
    from {{ ref('int_tbcast__absent_sexes') }}
    group by input, location, sex
),

-- The top bits of an origin are its source.
impossible_ages as (
    select
        'warning' as severity,
        'impossible_age' as check_name,
        sources.input,
        sources.file || ': ' || sum(counted.impossible_ages)
        || ' rows have an age or a date of birth that no one has. Their age counts as unknown.' as detail,
        'Correct them, or leave the cells empty.' as remedy
    from {{ ref('stg_tbcast__counts') }} as counted
    inner join sources on counted.origin >> 46 = sources.source_id
    where counted.impossible_ages > 0
    group by sources.input, sources.file
)

{% for found in ['absent_years', 'years_of_zero', 'absent_sexes', 'impossible_ages'] %}
    select * from {{ found }} {{ 'union all by name' if not loop.last }}
{% endfor %}
