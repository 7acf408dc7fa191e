# Elman, ridge, LightGBM and the energy signature, weighted and corrected by their recent errors. The most accurate.
name: blend
members: [elman, ridge, lightgbm, signature]  # any models, by name or as {name: ..., key: value}
hidden_units: 32      # units in each hidden layer
networks: 4           # networks averaged; they train in one pass
steps: 500            # training steps; fewer with under a year of history
learning_rate: 0.008  # the peak of the one-cycle schedule
accelerator: cpu      # cpu, gpu, cuda, mps or auto
penalty: 3.0          # of the ridge regression; more is smoother
trees: 200            # LightGBM's boosting rounds
memory_days: 90       # how long an error counts in the weights and the correction
