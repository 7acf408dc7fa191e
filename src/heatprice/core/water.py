"""Water as heat meters reckon with it."""

WATER_KWH_PER_M3_K = 1.163
LIQUID_C = (0, 130)  # a return temperature outside these is a meter's code for none
