"""One kind of meter fault a file."""
