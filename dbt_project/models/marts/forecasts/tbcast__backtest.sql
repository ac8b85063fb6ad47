select
    location, method, measure, age_level, horizon, year, n_cells, observed, forecast,
    interval_score, absolute_error, bias, coverage
from {{ ref('fit_tbcast__backtest') }}
where result = 'score'
