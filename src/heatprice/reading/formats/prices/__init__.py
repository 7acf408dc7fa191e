"""Power exchanges and their publishers, a reader each."""
