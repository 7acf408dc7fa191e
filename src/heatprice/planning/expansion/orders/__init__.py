"""Towns of up to some hundred areas: a search over the orders in which to build them."""
