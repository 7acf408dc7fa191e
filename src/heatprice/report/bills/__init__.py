"""The report of `heatprice bills`."""
