"""Income against cost: the accounts by day, the monthly ledger, and the balance to expect."""
