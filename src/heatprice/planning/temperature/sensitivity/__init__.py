"""How the values move with the inputs: one at a time by a factor, or over ranges."""
