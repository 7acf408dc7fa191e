"""The HTTP service. It reads published files, and nothing else."""
