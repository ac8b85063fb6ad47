with fitted as (
    {% for fit in tbcast_fits() %}
        select * from {{ tbcast_results(fit, 'status') }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

reasons as (
    select location, input, {{ tbcast_listed("replace(outcome, '_', ' ')") }} as left_out
    from {{ ref('int_tbcast__case_outcomes') }}
    group by all
),

expected as (
    select location, 'notifications' as input, 'cases' as measure
    from {{ ref('int_tbcast__locations') }}
    where is_selected
    union
    select location, input, measure from {{ ref('int_tbcast__observations') }}
    where {{ tbcast_is_selected() }}
),

-- A location with no usable cell never reaches a model.
without_cells as (
    select
        expected.location,
        'both' as sex,
        expected.measure,
        unnest({{ tbcast_setting('methods') }}) as model,
        'skipped' as status,
        'no year has both ' || expected.measure || ' and a population'
        || coalesce(' (left out: ' || reasons.left_out || ')', '') as reason
    from expected
    left join reasons on expected.location = reasons.location and expected.input = reasons.input
    anti join {{ ref('int_tbcast__cells') }} as cells
        on expected.location = cells.location and expected.measure = cells.measure
)

select * from fitted
union all
select * from without_cells
