"""From meters and tariffs to bills."""
