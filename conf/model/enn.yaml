# The deep Elman network of Li, Wallin and Song, fed its own forecasts to reach the next day.
name: enn
window_hours: 4       # of a supervector: 2, 4 or 8
layers: 4             # hidden layers; the report has 4 or 8
hidden_units: 24      # units in each hidden layer
steps: 500            # training steps
learning_rate: 0.008  # the peak of the one-cycle schedule
accelerator: cpu      # cpu, gpu, cuda, mps or auto
