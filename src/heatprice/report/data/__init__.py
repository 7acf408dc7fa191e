"""What the data look like: as read, as cleansed, and in clusters."""
