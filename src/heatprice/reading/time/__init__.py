"""Cells to times in UTC, and rows to hours."""
