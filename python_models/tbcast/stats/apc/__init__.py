"""Age, period and cohort effects, and their drifts."""
