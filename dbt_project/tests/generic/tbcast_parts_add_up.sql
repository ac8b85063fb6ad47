{% test tbcast_parts_add_up(model, value, within='') %}
    {% set key = (['location', 'year'] + within.split()) | join(', ') %}
    with sums as (
        select
            {{ key }}, age_level, sex = 'both' as is_both,
            if(count({{ value }}) = count(*), sum({{ value }}), null) as total
        from {{ model }}
        group by all
    )

    select {{ key }} from sums
    group by all
    having max(total) - min(total) > 1e-9 * greatest(1, max(total))
{% endtest %}
