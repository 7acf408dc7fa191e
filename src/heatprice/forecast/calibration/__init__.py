"""Weights, corrections and bands from a model's errors so far."""
