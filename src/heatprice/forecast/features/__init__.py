"""From a history to what the models see."""
