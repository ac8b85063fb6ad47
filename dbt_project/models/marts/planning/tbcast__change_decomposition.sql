-- Das Gupta's three factors: a count is the population's size, times each age's share and rate.
with cells as (
    select
        location, measure, sex, year, age_start, events,
        {{ tbcast_sum('population', over='whole') }} as size,
        population / size as share,
        events / nullif(population, 0) as rate
    from {{ ref('int_tbcast__cells') }}
    where age_level = 'detail' and not {{ tbcast_is_all_ages() }} and year >= {{ tbcast_setting('baseline_year') }}
    window whole as (partition by location, measure, sex, year)
    qualify count(events + population) over whole = count(*) over whole and size > 0
),

-- An age with no people in one of the two years has the other year's rate.
pairs as (
    select
        later.location, later.measure, later.sex, later.year,
        later.events - base.events as change,
        base.size as size_0, later.size as size_1,
        base.share as share_0, later.share as share_1,
        coalesce(base.rate, later.rate, 0) as rate_0,
        coalesce(later.rate, base.rate, 0) as rate_1
    from cells as later
    inner join cells as base using (location, measure, sex, age_start)
    where base.year = {{ tbcast_setting('baseline_year') }} and later.year > base.year
),

by_sex as (
    select
        location, sex, measure, year,
        {{ tbcast_sum('change') }} as change,
        {% for name, own, a, b in [
            ('growth', 'size', 'share', 'rate'), ('ageing', 'share', 'size', 'rate'), ('rates', 'rate', 'size', 'share')
        ] %}
            {% set weight = '(2 * ({0}_0 * {1}_0 + {0}_1 * {1}_1) + {0}_0 * {1}_1 + {0}_1 * {1}_0) / 6'.format(a, b) %}
            {{ tbcast_sum('(' ~ own ~ '_1 - ' ~ own ~ '_0) * ' ~ weight, places=14) }} as from_{{ name }},
        {% endfor %}
        count(*) over (partition by location, measure, year) = 3 as has_each_sex
    from pairs
    group by location, sex, measure, year
)

select * exclude (has_each_sex) from by_sex
where sex != 'both' or not has_each_sex
union all
select
    location, 'both' as sex, measure, year,
    sum(change) as change,
    sum(from_growth) as from_growth,
    sum(from_ageing) as from_ageing,
    sum(from_rates) as from_rates
from by_sex
where sex != 'both' and has_each_sex
group by location, measure, year
