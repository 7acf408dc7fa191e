"""What only one study reads: monthly readings, scenarios and maps."""
