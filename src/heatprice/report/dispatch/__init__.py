"""The report of `heatprice dispatch`."""
