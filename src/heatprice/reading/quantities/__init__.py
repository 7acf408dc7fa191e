"""Columns to heat, weather and prices in our units."""
