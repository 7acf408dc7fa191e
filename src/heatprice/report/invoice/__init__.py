"""The page that a customer gets."""
