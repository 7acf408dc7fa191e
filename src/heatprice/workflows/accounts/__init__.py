"""A utility's year in money: settling what has passed, the true-up, and the outlook."""
