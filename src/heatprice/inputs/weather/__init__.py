"""Weather from a service, and the forecasts that a workspace has kept."""
