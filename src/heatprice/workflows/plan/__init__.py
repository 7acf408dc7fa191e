"""The production plan of the coming days: its opening state, the plan itself, and its files."""
