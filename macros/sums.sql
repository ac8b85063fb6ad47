{% macro tbcast_sum(value, places=6, over=none) -%}
    cast(sum(cast({{ value }} as decimal({{ 18 if places == 6 else 38 }}, {{ places }}))){{ ' over ' ~ over if over }} as double)
{%- endmacro %}


{% macro tbcast_complete_sum(value) -%}
    if(count({{ value }}) = count(*), {{ tbcast_sum(value) }}, null)
{%- endmacro %}


{% macro tbcast_sum_into_cells(rows) -%}
    with overlaps_of_bands as (
        select
            bands.location, bands.measure, bands.age_start as band_start, bands.age_end as band_end,
            cells.age_level, cells.age_start, cells.is_by_sex,
            bands.age_start >= cells.age_start and bands.age_end <= cells.age_end as is_inside,
            (bands.age_end - bands.age_start + 1) / (cells.age_end - cells.age_start + 1) as age_share
        from (select distinct location, measure, age_start, age_end from {{ rows }}) as bands
        inner join {{ ref('int_tbcast__age_groups') }} as cells
            on bands.location = cells.location and bands.measure = cells.measure
            and bands.age_start <= cells.age_end and bands.age_end >= cells.age_start
    ),

    sex_pairs (is_by_sex, row_sex, sex, sex_share) as (
        values
            (true, 'female', 'female', 1.0), (true, 'female', 'both', 0.5),
            (true, 'male', 'male', 1.0), (true, 'male', 'both', 0.5),
            (true, 'both', 'female', null), (true, 'both', 'male', null), (true, 'both', 'both', 1.0),
            (false, 'female', 'both', 0.5), (false, 'male', 'both', 0.5), (false, 'both', 'both', 1.0)
    )

    select
        parts.location, parts.measure, parts.year, sex_pairs.sex, bands.age_level, bands.age_start,
        if(
            bool_and(bands.is_inside and sex_pairs.sex_share is not null),
            {{ tbcast_complete_sum('parts.value') }},
            null
        ) as total,
        sum(parts.coverage * bands.age_share * sex_pairs.sex_share) as covered,
        min(parts.origin) as origin
    from {{ rows }} as parts
    inner join overlaps_of_bands as bands
        on parts.location = bands.location and parts.measure = bands.measure
        and parts.age_start = bands.band_start and parts.age_end = bands.band_end
    inner join sex_pairs on bands.is_by_sex = sex_pairs.is_by_sex and parts.sex = sex_pairs.row_sex
    group by all
{%- endmacro %}


{% macro tbcast_same_series(one, other) -%}
    {% for column in ['input', 'location', 'year', 'sex', 'total_depth'] -%}
        {{ one }}.{{ column }} is not distinct from {{ other }}.{{ column }}{{ ' and ' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
