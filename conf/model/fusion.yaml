# One `enn` network for each weather factor, combined.
name: fusion
window_hours: 4       # of a supervector: 2, 4 or 8
layers: 4             # hidden layers; the report has 4 or 8
hidden_units: 24      # units in each hidden layer
steps: 500            # training steps
learning_rate: 0.008  # the peak of the one-cycle schedule
accelerator: cpu      # cpu, gpu, cuda, mps or auto
