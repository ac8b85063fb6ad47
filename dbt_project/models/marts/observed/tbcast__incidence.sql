{{ tbcast_observed_rates('cases') }}
