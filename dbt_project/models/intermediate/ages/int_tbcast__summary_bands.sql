{% set series = 'input, location, year, sex, total_depth' %}

with recursive counted as not materialized (
    select * from {{ ref('int_tbcast__counts') }}
    where age_end < {{ tbcast_unknown_age() }} and not is_person_level and not is_rate
),

bands as (
    select distinct input, age_start, age_end from counted
),

-- Two bands cross, or one lies in another that no narrower bands can fill. Most inputs have neither.
tangles as (
    select
        outer_band.input, [outer_band.age_start, outer_band.age_end] as one, [later.age_start, later.age_end] as other
    from bands as outer_band
    inner join bands as later
        on
            outer_band.input = later.input
            and later.age_start between outer_band.age_start + 1 and outer_band.age_end
    where
        later.age_end > outer_band.age_end
        or not exists (
            select 1 from bands as first_part
            where
                first_part.input = outer_band.input and first_part.age_start = outer_band.age_start
                and first_part.age_end < outer_band.age_end
        )
),

-- With a join for this filter, DuckDB would hold every count in memory.
tangled as (
    select distinct {{ series }}, age_start, age_end
    from counted
    where list_contains((select list(distinct tangles.input) from tangles), input)
),

band_sets as (
    select {{ series }}, list_sort(list([age_start, age_end])) as band_set
    from tangled
    group by all
),

steps as (
    select
        band_set,
        band[1] as age_start,
        band[2] + 1 as next_start,
        min(band[1]) over (partition by band_set) as lowest,
        max(band[2] + 1) over (partition by band_set) as highest
    from (
        select band_set, unnest(band_set) as band
        from (select distinct input, band_set from band_sets) as own
        where exists (
            select 1 from tangles
            where tangles.input = own.input and list_has_all(own.band_set, [tangles.one, tangles.other])
        )
    )
),

-- In how many bands each bound can be reached, from below and from above.
from_below (band_set, bound, n_bands) as (
    select band_set, lowest, 0 from steps
    union
    select steps.band_set, steps.next_start, from_below.n_bands + 1
    from from_below
    inner join steps on from_below.band_set = steps.band_set and from_below.bound = steps.age_start
),

from_above (band_set, bound, n_bands) as (
    select band_set, highest, 0 from steps
    union
    select steps.band_set, steps.age_start, from_above.n_bands + 1
    from from_above
    inner join steps on from_above.band_set = steps.band_set and from_above.bound = steps.next_start
),

-- The detail is the longest run of bands that covers every age once.
summaries as (
    select steps.band_set, steps.age_start, steps.next_start - 1 as age_end
    from steps
    left join from_below on steps.band_set = from_below.band_set and steps.age_start = from_below.bound
    left join from_above on steps.band_set = from_above.band_set and steps.next_start = from_above.bound
    group by steps.band_set, steps.age_start, steps.next_start
    qualify
        coalesce(max(from_below.n_bands + from_above.n_bands), -1)
        < max(max(from_below.n_bands + from_above.n_bands)) over (partition by steps.band_set)
),

sized as (
    select *, count(*) over (partition by input, location, total_depth) as n_series from band_sets
)

-- A publisher repeats a summary throughout. A band in a few places is more likely a slip.
select {{ series }}, summaries.age_start, summaries.age_end
from sized
inner join summaries using (band_set)
qualify
    4 * count(*) over (partition by input, location, total_depth, summaries.age_start, summaries.age_end)
    >= sized.n_series
