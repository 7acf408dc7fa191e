"""The coming twelve months, run through the weather of past years."""
