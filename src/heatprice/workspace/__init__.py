"""What is stored: MLflow runs and registry, published days and spare copies."""
