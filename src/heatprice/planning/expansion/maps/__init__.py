"""From the shapes on a map to the areas and links of a case."""
