"""What can be wrong with an hour. A reader finds the first four, and gives an hour its steps' highest."""

from enum import IntEnum


class Flag(IntEnum):
    OK = 0
    GAP = 1
    SENTINEL = 2
    COUNTER = 3
    SPIKE = 4
    DIP = 5
    DEAD = 6
    STUCK = 7
    CATCH_UP = 8
    UNIT_CHANGE = 9


NAMES = tuple(flag.name.lower() for flag in Flag)
