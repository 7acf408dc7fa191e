"""The pages of `settle` and `outlook`."""
