"""One model for all the meters of a network."""
