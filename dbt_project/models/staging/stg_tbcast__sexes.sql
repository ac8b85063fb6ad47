with labels as (
    {{ tbcast_distinct_labels('sex') }}
),

aliases as (
    select * from {{ ref('stg_tbcast__aliases') }}
    where kind in ('sex', 'any')
),

keyed as (
    select labels.*, sources.is_person_level, {{ tbcast_label_key('labels.label') }} as label_key
    from labels
    inner join {{ ref('stg_tbcast__sources') }} as sources on labels.source_id = sources.source_id
),

decoded as (
    select
        keyed.*,
        case
            -- Beside H (hombre) and no F (femme), M is mujer.
            when
                keyed.label_key = 'm'
                and bool_or(keyed.label_key in ('h', 'v')) over one_source
                and not bool_or(coalesce(aliases.meaning = 'female', false)) over one_source
                then 'female'
            when keyed.label_key = '' then 'unknown'
            when aliases.meaning = 'total' then 'both'
            else aliases.meaning
        end as sex
    from keyed
    left join aliases on keyed.label_key = aliases.label_key
    window one_source as (partition by keyed.source_id)
    qualify row_number() over (partition by keyed.source_id, keyed.label order by aliases.kind desc) = 1
)

select
    source_id, role, label, origin, n_rows, sex,
    case
        when sex is not null then null
        when regexp_full_match(label_key, '[0-9.]+') then 'a number could stand for either sex'
        else 'this is no sex that tbcast knows'
    end as problem,
    {{ tbcast_alias_remedy('role', 'label', 'female, male, total or unknown') }} as remedy
from decoded
