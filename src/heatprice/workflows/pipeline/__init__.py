"""The main job as DVC stages."""
