"""The parts of a run's report: its day, its prices and its backtest."""
