# Laid over what DVC writes to params.yaml. No stage sends alerts.
alerts:
  urls: []
