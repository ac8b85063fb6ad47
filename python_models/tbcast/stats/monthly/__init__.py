"""The ensemble by month: the season, the year so far, and the months of a forecast year."""
