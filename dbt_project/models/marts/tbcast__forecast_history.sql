-- This table reads its own rows, so --full-refresh keeps them. It comes after every other mart,
-- so that a build whose tests fail adds no vintage.
-- depends_on: {{ ref('tbcast__publication') }}
{% set figures = ['forecast', 'forecast_lower', 'forecast_upper', 'rate', 'rate_lower', 'rate_upper'] %}

with headline as (
    select * from {{ ref('int_tbcast__headline_totals') }}
),

observations as (
    select location, measure, year, events, events / nullif(population, 0) * 100000 as rate
    from {{ ref('int_tbcast__cells') }}
    where sex = 'both' and age_level = 'all'
),

copies as (
    select
        *,
        0 as store,
        cast(null as timestamp) as vintage,
        cast(null as double) as observed,
        cast(null as double) as observed_rate
    from headline
    where false
    {% for store in tbcast_history_stores() %}
        union all by name
        select *, {{ loop.index }} as store from {{ store }}
    {% endfor %}
),

-- The example's vintages go when real inputs come.
kept as (
    select * exclude (store) from copies
    where not (is_simulated and exists (select 1 from headline where not headline.is_simulated))
    qualify store = min(store) over (partition by vintage)
),

latest as (
    select * from kept
    where location in (select headline.location from headline)
    qualify vintage = max(vintage) over (partition by location)
),

-- Another processor may round differently, which is no new forecast.
changes as (
    select 1
    from headline
    full join latest using (location, measure, year, method, scenario, interval_level)
    where
        headline.horizon is distinct from latest.horizon
        {% for figure in figures %}
            or abs(headline.{{ figure }} - latest.{{ figure }}) > 1e-6 * abs(latest.{{ figure }})
        {% endfor %}
),

vintages as (
    select * from kept
    union all by name
    select *, {{ tbcast_build_time() }} as vintage from headline
    where exists (select 1 from changes)
)

select
    vintages.vintage,
    vintages.location,
    vintages.measure,
    vintages.year,
    vintages.horizon,
    vintages.method,
    vintages.scenario,
    vintages.interval_level,
    {% for figure in figures %}
        vintages.{{ figure }},
    {% endfor %}
    coalesce(observations.events, vintages.observed) as observed,
    coalesce(observations.rate, vintages.observed_rate) as observed_rate,
    vintages.is_simulated
from vintages
left join observations using (location, measure, year)
