"""What the dbt Python models call. Private: use the marts, or `tbcast.connect`."""
