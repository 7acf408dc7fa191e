"""What the commands, the Python API and the pyfunc do, as steps that all three share."""
