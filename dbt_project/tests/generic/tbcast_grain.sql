{% test tbcast_grain(model, columns) %}
    {% set key = columns.replace('cell', 'location year sex age_level age_group').split() | join(', ') %}
    with repeated_hashes as (
        select hash({{ key }}) as key_hash from {{ model }}
        group by key_hash
        having count(*) > 1
    )

    select {{ key }} from {{ model }}
    where exists (select 1 from repeated_hashes) and hash({{ key }}) in (select key_hash from repeated_hashes)
    group by all
    having count(*) > 1
{% endtest %}
