"""A month's invoices: the hours that are billed, the lines, and the fuel mix."""
