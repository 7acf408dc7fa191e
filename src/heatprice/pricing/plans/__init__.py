"""The production plan of the days ahead, the state that it hands on, and what each hour of it costs."""
