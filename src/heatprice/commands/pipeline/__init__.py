"""Kept for the conf/hydra_plugins of existing workspaces, which import `generated` from here."""
