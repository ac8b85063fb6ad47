{% set years = ['year', 'start_year', 'full_year'] %}
{% set reductions = ['reduction', 'reduction_lower', 'reduction_upper'] %}
{% set numbers = ['rate', 'cases', 'cases_lower', 'cases_upper', 'population'] + reductions %}

with cells as (
    select
        landed.source_id, sources.input, landed.row_number, landed.origin,
        landed.detail as field,
        coalesce(landed.location, landed.code, landed.value) as text,
        dates.year, sexes.sex, ages.age_start, ages.age_end,
        case
            when numbers.label is null then sources.unit * try_cast(landed.value as double)
            when ends_with(landed.value, '%') then numbers.number / 100
            else sources.unit * numbers.number
        end as number,
        coalesce(dates.problem, sexes.problem, ages.problem, numbers.problem) is not null as is_unread
    from {{ ref('base_tbcast__landing') }} as landed
    inner join {{ ref('stg_tbcast__sources') }} as sources on landed.source_id = sources.source_id
    {% for model, role in [('dates', 'year'), ('sexes', 'sex'), ('ages', 'age'), ('numbers', 'value')] %}
        left join {{ ref('stg_tbcast__' ~ model) }} as {{ model }}
            on landed.source_id = {{ model }}.source_id and landed.{{ role }} = {{ model }}.label
    {% endfor %}
    where landed.record = 'plan'
),

decoded as (
    select
        source_id, input,
        max(text) filter (where field = 'location') as location,
        max(text) filter (where field = 'location_name') as location_name,
        max(text) filter (where field in ('target', 'intervention')) as name,
        max(case
            when lower(text) in ('cases', 'incidence', 'notifications') then 'cases'
            when lower(text) in ('deaths', 'mortality') then 'deaths'
        end) filter (where field = 'measure') as measure,
        coalesce(max(sex), 'both') as sex,
        coalesce(max(age_start), 0) as age_start,
        least(max(age_end), {{ tbcast_open_end() }}) as age_end,
        {% for name in years + numbers %}
            max({{ 'year' if name in years else 'number' }}) filter (where field = '{{ name }}') as {{ name }},
        {% endfor %}
        map(list(field), list(origin)) as origins,
        min(origin) as first_origin,
        bool_or(is_unread) as is_unread
    from cells
    group by source_id, input, row_number
),

-- Each fault is the column, the problem and the remedy.
judged as (
    select
        *,
        case
            when is_unread then null
            when name = '' then [rtrim(input, 's'), 'the cell is empty', 'Give every row its name.']
            when input = 'targets' and measure is null
                then ['measure', 'this is no measure of a target', 'Write cases or deaths.']
            when input = 'targets' and (rate is null) = (reduction is null)
                then ['target', 'a target needs either a rate or a reduction', 'Fill in exactly one of the two.']
            when input = 'interventions' and reduction is null
                then ['reduction', 'the cell is empty', 'Give the share by which the rate falls, such as 0.2.']
            {% for name in reductions %}
                when {{ name }} > 1
                    then ['{{ name }}', 'a reduction is a fraction from 0 to 1', 'Write a fifth as 0.2 or as 20%.']
            {% endfor %}
            when full_year < start_year
                then ['full_year', 'this is before start_year', 'For an effect at once, give both the same year.']
            when sex = 'unknown' then ['sex', 'this is no group to act on', 'For both sexes, leave the cell empty.']
            when age_start = {{ tbcast_unknown_age() }}
                then ['age', 'this is no group to act on', 'For all ages, leave the cell empty.']
            {% for name in ['reduction', 'cases'] %}
                when {{ name }}_lower > {{ name }} or {{ name }}_upper < {{ name }}
                    then ['{{ name }}', 'this is outside its bounds', 'Correct it, or the bounds.']
                when ({{ name }}_lower is null) != ({{ name }}_upper is null)
                    then ['{{ name }}', 'this has only one of its bounds', 'Give both bounds, or neither.']
            {% endfor %}
            when population = 0 then ['population', 'the population is 0', 'Correct it, or leave the cell empty.']
            when
                input != 'interventions'
                and row_number() over (partition by input, location, name, measure, year order by first_origin) > 1
                then ['year', 'an earlier row gives the same thing for this year', 'Keep one of the two.']
        end as fault
    from decoded
)

select
    * exclude (origins, first_origin, is_unread, fault),
    coalesce(origins[fault[1]], first_origin) as origin,
    case
        when fault[1] in ('target', 'intervention', 'measure') then 'code'
        when fault[1] in ('sex', 'age') then fault[1]
        when fault[1] like '%year' then 'year'
        else 'value'
    end as role,
    1 as n_rows,
    fault[2] as problem,
    fault[3] as remedy
from judged
