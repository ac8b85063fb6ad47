with steps (step_number, step, description) as (
    values
    (1, 'no_tb_diagnosis', 'No diagnosis of TB'),
    (2, 'latent_only', 'Latent infection only'),
    (3, 'washout', 'First diagnosed in the washout years, so perhaps not new'),
    (4, 'hiv', 'A diagnosis of HIV'),
    (
        5, 'no_drug',
        (
            select
                if(claims_min_drugs = 1, 'No anti-TB drug', 'Fewer than ' || claims_min_drugs || ' anti-TB drugs')
                || coalesce(
                    ' within ' || claims_window_days || ' days of a diagnosis', ' on or after the first diagnosis'
                )
            from {{ ref('stg_tbcast__settings') }}
        )
    )
),

members as (
    select * from {{ ref('int_tbcast__members') }}
),

people as (
    select members.location, members.year, claimants.outcome, sum(claimants.people) as people
    from {{ ref('int_tbcast__claimants') }} as claimants
    inner join members on claimants.location = members.member and claimants.year = members.year
    group by all
),

strict_cases as (
    select location, year(strict_day) as year, count(*) as cases
    from {{ ref('int_tbcast__people') }}
    where strict_day is not null
    group by all
),

years as (
    select
        members.location, members.year,
        min(judged.left_out_because) as year_left_out_because,
        coalesce(sum(strict_cases.cases) filter (where judged.left_out_because is distinct from 'washout'), 0)
            as strict_cases
    from members
    inner join {{ ref('int_tbcast__claims_years') }} as judged
        on members.member = judged.location and members.year = judged.year
    left join strict_cases on members.member = strict_cases.location and members.year = strict_cases.year
    group by all
),

everyone as (
    select location, year, sum(people) as people from people
    group by all
)

select
    location, year, steps.step_number, steps.step, steps.description,
    cast(coalesce(people.people, 0) as bigint) as people_left_out,
    cast(everyone.people - sum(people_left_out) over (partition by location, year order by steps.step_number) as bigint)
        as people_remaining,
    cast(if(steps.step = 'no_drug', years.strict_cases, null) as bigint) as strict_cases,
    years.year_left_out_because
from everyone
inner join years using (location, year)
cross join steps
left join (select * rename (outcome as step) from people) as people using (location, year, step)
