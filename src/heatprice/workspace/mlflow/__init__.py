"""What MLflow keeps: runs, the model registry, and its pages."""
