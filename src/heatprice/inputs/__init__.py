"""Files and services to values: a network, its plant, its customers and the cases of the studies."""
