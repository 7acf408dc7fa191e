"""The report of `heatprice valuate`."""
