select * from {{ tbcast_results('backtest', 'scores') }}
