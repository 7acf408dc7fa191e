"""`heatprice meters`: every meter forecast, a chunk at a time."""
