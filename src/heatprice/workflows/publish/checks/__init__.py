"""What is impossible or unusual in a day's inputs and results. They compute on values, one kind a file."""
