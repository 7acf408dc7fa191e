"""A day's publication, and what stands in when an input or the model fails."""
