"""From an experiment to production: find its settings, compare them with conf/, and write them there."""
