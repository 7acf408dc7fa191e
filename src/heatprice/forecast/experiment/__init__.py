"""The test of sun and wind as inputs by Li, Wallin and Song (2017)."""
