select * from {{ tbcast_results('lee_carter', 'residuals') }}
where fitted is not null
