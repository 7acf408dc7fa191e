"""The report of `heatprice market`."""
