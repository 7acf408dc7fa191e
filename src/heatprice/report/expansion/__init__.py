"""The report of `heatprice expand`."""
