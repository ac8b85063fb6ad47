slice_name: Cases per 100,000 by age and sex, in the last observed year
viz_type: echarts_timeseries_bar
params:
  viz_type: echarts_timeseries_bar
  x_axis: age_group
  x_axis_sort: age_group
  x_axis_sort_asc: true
  groupby: [sex]
  metrics: ['Cases per 100,000']
  y_axis_format: ',.0f'
  xAxisLabelRotation: 45
  show_legend: true
  rich_tooltip: true
  showTooltipTotal: false
dataset_uuid: a88c92a7-d78a-51d3-8611-2706196c9d62
uuid: 2b367a06-9241-587b-9994-d5c25e45888d
version: 1.0.0
