"""The studies of a case file. Each returns a result, which its `present` turns into files and tables."""
