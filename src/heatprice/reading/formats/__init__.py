"""Files of a known form."""
