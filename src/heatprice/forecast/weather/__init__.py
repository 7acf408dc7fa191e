"""The coming weather as it was known: the latest run, corrected by its errors, then the season's normal."""
