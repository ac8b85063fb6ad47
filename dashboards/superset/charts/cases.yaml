slice_name: Cases a year, observed and forecast
viz_type: mixed_timeseries
params:
  viz_type: mixed_timeseries
  x_axis: date
  time_grain_sqla: P1Y
  x_axis_time_format: '%Y'
  tooltipTimeFormat: '%Y'
  metrics: [Upper bound of cases, Lower bound of cases]
  area: true
  opacity: 1
  metrics_b: [Observed cases, Forecast cases]
  markerEnabledB: true
  markerSizeB: 5
  y_axis_format: ',.0f'
  y_axis_format_secondary: ',.0f'
  rich_tooltip: true
  showTooltipTotal: false
  show_legend: false
dataset_uuid: 8d12688d-d2f5-5660-8481-bad37f598541
uuid: 050e3023-4a76-553e-aba3-86947f7ce3a1
version: 1.0.0
