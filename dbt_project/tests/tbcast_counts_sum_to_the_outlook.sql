select * from {{ ref('int_tbcast__count_balance') }}
where not coalesce(abs(in_counts - in_outlook) <= 1e-6 * greatest(in_outlook, 1), false)
