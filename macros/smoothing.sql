{% macro tbcast_smooth_ratios(rows) -%}
    {#- One member in a hundred is taken to be unlike the rest, so that a lone real excess survives. #}
    {%- set odd_share, odd_shape = 0.01, 1 %}
    {#- One best spread is often zero, and would leave no interval. So all of a grid are weighed. #}
    with spreads as (
        select step, 0.01 * pow(1.2, step) as sd, pow(sd, -2) as shape, ln(sd / (1 + pow(sd / 0.5, 2))) as log_prior
        from range(32) as steps (step)
    ),

    kinds as not materialized (
        select
            location, location_group, year, step, log_prior, cases, expected_cases, shape,
            ln({{ 1 - odd_share }}) + {{ tbcast_gamma_evidence('shape') }} as log_usual,
            ln({{ odd_share }}) + {{ tbcast_gamma_evidence(odd_shape) }} as log_odd,
            greatest(log_usual, log_odd) + ln(1 + exp(-abs(log_usual - log_odd))) as log_either
        from {{ rows }}
        cross join spreads
        where expected_cases > 0
    ),

    evidence as (
        select location_group, year, step, any_value(log_prior) + {{ tbcast_sum('log_either') }} as log_weight
        from kinds
        group by location_group, year, step
    ),

    weights as (
        select
            location_group, year, step,
            exp(log_weight - max(log_weight) over (partition by location_group, year)) as weight
        from evidence
        qualify weight > 1e-9
    ),

    posteriors as (
        select
            location, location_group, year, weight,
            exp(log_odd - log_either) as odd_chance,
            (cases + shape) / (expected_cases + shape) as usual_mean,
            (cases + {{ odd_shape }}) / (expected_cases + {{ odd_shape }}) as odd_mean,
            (1 - odd_chance) * usual_mean + odd_chance * odd_mean as mean,
            (1 - odd_chance) * usual_mean * (usual_mean + 1 / (expected_cases + shape))
            + odd_chance * odd_mean * (odd_mean + 1 / (expected_cases + {{ odd_shape }})) as mean_square
        from kinds
        inner join weights using (location_group, year, step)
    )

    select
        location, location_group, year,
        {{ tbcast_sum('weight * mean', places=14) }} / {{ tbcast_sum('weight', places=14) }} as smoothed_ratio,
        sqrt(greatest(
            0,
            {{ tbcast_sum('weight * mean_square', places=14) }} / {{ tbcast_sum('weight', places=14) }}
            / pow(smoothed_ratio, 2) - 1
        )) as spread
    from posteriors
    group by location, location_group, year
{%- endmacro %}


{% macro tbcast_gamma_evidence(shape) -%}
    (
        lgamma(cases + {{ shape }}) - lgamma({{ shape }}) - {{ shape }} * ln(1 + expected_cases / {{ shape }})
        - cases * ln(expected_cases + {{ shape }})
    )
{%- endmacro %}
