"""Towns of thousands of buildings and junctions: a search over the trees that their streets allow."""
