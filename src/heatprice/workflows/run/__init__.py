"""The steps of the main job. `heatprice run` calls them in one process, and DVC one in each stage."""
