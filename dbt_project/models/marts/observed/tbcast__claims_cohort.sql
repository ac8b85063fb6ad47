with steps (step_number, step, description) as (
    values
    (1, 'no_tb_diagnosis', 'No diagnosis of TB'),
    (2, 'latent_only', 'Latent infection only'),
    (3, 'washout', 'First diagnosed in the washout years, so perhaps not new'),
    (4, 'hiv', 'A diagnosis of HIV'),
    (5, 'no_drug', 'No anti-TB drug on or after the first diagnosis')
),

people as (
    select members.location, claimants.outcome, sum(claimants.people) as people
    from {{ ref('int_tbcast__claimants') }} as claimants
    inner join {{ ref('int_tbcast__members') }} as members
        on claimants.location = members.member and claimants.year = members.year
    group by all
),

everyone as (
    select location, sum(people) as people from people
    group by location
)

select
    everyone.location, steps.step_number, steps.step, steps.description,
    cast(coalesce(people.people, 0) as bigint) as people_left_out,
    cast(
        everyone.people
        - sum(coalesce(people.people, 0)) over (partition by everyone.location order by steps.step_number) as bigint
    ) as people_remaining
from everyone
cross join steps
left join people on everyone.location = people.location and steps.step = people.outcome
