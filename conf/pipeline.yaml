# What DVC composes into params.yaml. The settings are in config.yaml.
defaults:
  - _self_
  - config

generated: ${heatprice.generated:}
alerts:
  urls: []  # they hold secrets, and no stage uses them
