"""From meters and published prices to issued invoices."""
