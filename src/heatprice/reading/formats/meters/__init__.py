"""Programs that log meters, a reader each."""
