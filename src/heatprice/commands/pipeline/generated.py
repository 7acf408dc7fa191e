"""A workspace's Hydra plugin names this module, so it must not move."""

from heatprice.workflows.pipeline.generated import register_resolver

__all__ = ["register_resolver"]
