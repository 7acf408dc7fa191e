"""Weather services, a reader each."""
