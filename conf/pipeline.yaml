# What DVC composes into params.yaml. The settings are in config.yaml.
defaults:
  - _self_
  - config
  - without_secrets

generated: ${heatprice.generated:}
