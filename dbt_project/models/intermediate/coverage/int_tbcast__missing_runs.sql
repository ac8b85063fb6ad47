{{ tbcast_missing_runs(ref('int_tbcast__reported_spans')) }}
