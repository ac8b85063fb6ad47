with cells as not materialized (
    select * from {{ ref('int_tbcast__cells') }}
),

age_groups as (
    select * from {{ ref('int_tbcast__age_groups') }}
),

pooled_bands as (
    select
        'info' as severity,
        'pooled_ages' as check_name,
        measure,
        location,
        'The age bands change over the years or differ from the population''s, so they are pooled: no band starts at '
        || {{ tbcast_listed('bound') }} || '.' as detail,
        'To keep finer bands, supply them in every year of both inputs.' as remedy
    from {{ ref('int_tbcast__age_bounds') }}
    where is_in_own_rows and not is_kept
    group by location, measure
),

moved_bounds as (
    select
        'info' as severity,
        'moved_broad_age' as check_name,
        measure,
        location,
        'No band is split, so the broad groups are ' || string_agg(age_group, ', ' order by age_start) || '.' as detail,
        'Set tbcast_broad_ages to ages at which a band starts.' as remedy
    from age_groups
    where age_level = 'broad'
    group by location, measure
    having not list_has_all(list(age_start), {{ tbcast_setting('broad_ages') }})
),

part_of_the_ages as (
    select
        'warning' as severity,
        'partial_ages' as check_name,
        measure,
        location,
        'The ' || measure || ' cover ages ' || {{ tbcast_age_label('age_start', 'age_end') }}
        || ' only, and so do the rates for all ages.' as detail,
        'If the other ages had none, add rows with 0 for them.' as remedy
    from age_groups
    where age_level = 'all' and (age_start > 0 or age_end < {{ tbcast_open_end() }})
),

not_by_sex as (
    select
        'info' as severity,
        'not_by_sex' as check_name,
        measure,
        location,
        'The ' || measure || ' or the population are not split by sex, so both sexes are modelled as one.' as detail,
        'Supply both inputs with a column named sex.' as remedy
    from age_groups
    where age_level = 'all' and not is_by_sex
),

years as (
    select
        location, measure, year,
        count(*) filter (where events is null) as n_missing,
        lag(year) over (partition by location, measure order by year) as previous_year
    from cells
    where is_modelled
    group by location, measure, year
),

missing_years as (
    select
        'warning' as severity,
        'missing_years' as check_name,
        measure,
        location,
        'There are no usable ' || measure || ' for ' || {{ tbcast_listed('missing_year') }} || '. The models step over the gap.' as detail,
        'Supply those years, with rows of 0 if there were truly none.' as remedy
    from (select *, unnest(range(previous_year + 1, year)) as missing_year from years)
    group by location, measure
),

missing_values as (
    select
        'warning' as severity,
        'missing_values' as check_name,
        measure,
        location,
        sum(n_missing) || ' cells in ' || {{ tbcast_listed('year') }} || ' are empty, suppressed or not resolved. They get no weight in a fit.' as detail,
        'Supply them. If a mark such as "-" means none, map it to 0 in inputs.yml.' as remedy
    from years
    where n_missing > 0
    group by location, measure
),

findings as (
    {% for found in ['pooled_bands', 'moved_bounds', 'part_of_the_ages', 'not_by_sex', 'missing_years', 'missing_values'] %}
        select * from {{ found }} {{ 'union all' if not loop.last }}
    {% endfor %}
)

select * exclude (measure), if(measure = 'cases', 'notifications', 'tb_deaths') as input
from findings
