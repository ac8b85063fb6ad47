{{ tbcast_observed_rates('deaths') }}
