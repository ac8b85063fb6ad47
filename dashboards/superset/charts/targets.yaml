slice_name: 'End TB targets: the fall since the baseline year'
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [measure, year, target, forecast, chance]
  order_by_cols: ['["measure", true]', '["year", true]']
  row_limit: 5000
  show_cell_bars: false
  allow_render_html: false
  include_search: false
  column_config:
    year: {d3NumberFormat: d, d3SmallNumberFormat: d}
    target: {d3NumberFormat: .0%, d3SmallNumberFormat: .0%}
    forecast: {d3NumberFormat: .0%, d3SmallNumberFormat: .0%}
    chance: {d3NumberFormat: .0%, d3SmallNumberFormat: .0%}
dataset_uuid: c668d2c3-7406-54b3-95b7-a52314170f70
uuid: 7ea2dbdf-44df-5eb8-9c35-fcb859669f7b
version: 1.0.0
