slice_name: Cases per 100,000, observed and forecast
viz_type: mixed_timeseries
params:
  viz_type: mixed_timeseries
  x_axis: date
  time_grain_sqla: P1Y
  x_axis_time_format: '%Y'
  tooltipTimeFormat: '%Y'
  metrics: [Upper bound of rate, Lower bound of rate]
  area: true
  opacity: 1
  metrics_b: [Observed rate, Forecast rate]
  markerEnabledB: true
  markerSizeB: 5
  y_axis_format: ',.1f'
  y_axis_format_secondary: ',.1f'
  rich_tooltip: true
  showTooltipTotal: false
  show_legend: false
dataset_uuid: 8d12688d-d2f5-5660-8481-bad37f598541
uuid: 3a93354a-86ab-59d1-ad85-82f75da5e453
version: 1.0.0
