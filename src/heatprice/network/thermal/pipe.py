"""Plug flow in a supply line and its return line, which may stop or reverse.

Water is followed as plugs that never mix inside a pipe, so a front stays sharp at any step length. The two
lines move the same mass in opposite directions. Seen from opposite ends they hold the same plugs, so a plug
has two temperatures.

Cooling is linear. A plug's temperature is therefore that of a reference water, which stays in the pipe and
follows the ground, plus an excess that decays with age. So no plug is touched until it leaves.

Mass is in kg a step, and heat in kg K, which the heat capacity turns into joules.
"""

import math
from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

from heatprice.network.case import Pipe

DENSITY_KG_PER_M3 = 960.0
HEAT_CAPACITY_J_PER_KG_K = 4200.0
_CRUMB = 1e-10  # of a pipe's water: what rounding leaves of a plug


@dataclass(slots=True)
class _Plug:
    kg: float
    supply_k: float  # above the reference water, on entry
    return_k: float
    entered_s: float  # at its middle
    earlier_s_per_kg: float  # towards the child's end of the supply line


class Passage(NamedTuple):
    """What a step's flow would do. A line's mean outlet temperature is `base + through × inlet`."""

    kg: float  # in the supply line, positive from parent to child
    supply_base_c: float
    return_base_c: float
    through: float
    leaving: list[tuple[_Plug, float, float]]  # with the mass that leaves, and what remains of its excess


class PipePair:
    def __init__(self, pipe: Pipe, step_s: float, supply_c: float, return_c: float, ground_c: float) -> None:
        assert pipe.length_km is not None, "the case asks for all three"
        assert pipe.diameter_m is not None
        assert pipe.loss_w_per_m_k is not None
        self.kg_per_m = DENSITY_KG_PER_M3 * math.pi * pipe.diameter_m**2 / 4
        self.kg = self.kg_per_m * pipe.length_km * 1000
        self._cooling_per_s = pipe.loss_w_per_m_k / (self.kg_per_m * HEAT_CAPACITY_J_PER_KG_K)
        self._fading = -math.expm1(-self._cooling_per_s * step_s)  # the share of an excess that a step takes
        self._step_s, self._now_s, self._reference_c = step_s, 0.0, ground_c
        self._supply_lost = self._return_lost = 0.0
        # The excess of all plugs, kept as a running sum so that a step's loss needs no pass over them.
        self._supply_held, self._return_held = (
            self.kg * (supply_c - ground_c),
            self.kg * (return_c - ground_c),
        )
        self._plugs = deque([_Plug(self.kg, supply_c - ground_c, return_c - ground_c, 0.0, 0.0)])

    def follow_ground(self, ground_c: float) -> None:
        """Begin a step."""
        drop_k = (self._reference_c - ground_c) * self._fading
        self._reference_c -= drop_k
        self._supply_lost += self.kg * drop_k
        self._return_lost += self.kg * drop_k

    def passage(self, kg: float) -> Passage:
        """Try a flow. Nothing changes until `advance`."""
        if not kg:
            return Passage(0.0, 0.0, 0.0, 0.0, [])
        moved, direction = (kg, 1) if kg > 0 else (-kg, -1)
        s_per_kg, gone, supply, back, leaving = self._step_s / moved, 0.0, 0.0, 0.0, []
        for plug in reversed(self._plugs) if kg > 0 else self._plugs:
            part = plug.kg if gone + plug.kg < moved else moved - gone
            entered_s = plug.entered_s - direction * plug.earlier_s_per_kg * (plug.kg - part) / 2
            remains = math.exp(self._cooling_per_s * (entered_s - self._now_s - (gone + part / 2) * s_per_kg))
            supply += part * remains * plug.supply_k
            back += part * remains * plug.return_k
            leaving.append((plug, part, remains))
            if gone + plug.kg >= moved:
                break
            gone += part
        through = (1 - self.kg / moved) * self._remains_passing(moved) if moved > self.kg else 0.0
        base_c = self._reference_c * (1 - through)
        return Passage(kg, base_c + supply / moved, base_c + back / moved, through, leaving)

    def advance(self, passage: Passage, supply_in_c: float, return_in_c: float) -> None:
        """End the step: the water of a passage leaves, and as much enters."""
        self._now_s += self._step_s
        self._book(self._supply_held, self._return_held, self._fading, -self._fading)
        if not passage.kg:
            return
        moved, direction = (passage.kg, 1) if passage.kg > 0 else (-passage.kg, -1)
        plugs = self._plugs
        remove, add = (plugs.pop, plugs.appendleft) if direction > 0 else (plugs.popleft, plugs.append)
        for plug, part, remains in passage.leaving:
            held_kg = -plug.kg * self._remains_now(plug)
            plug.kg -= part
            plug.entered_s += direction * plug.earlier_s_per_kg * part / 2
            if plug.kg <= _CRUMB * self.kg:
                remove()
            else:
                held_kg += plug.kg * self._remains_now(plug)
            self._book(plug.supply_k, plug.return_k, -held_kg - part * remains, held_kg)
        supply_k, return_k = supply_in_c - self._reference_c, return_in_c - self._reference_c
        kept, s_per_kg = min(moved, self.kg), self._step_s / moved
        plug = _Plug(kept, supply_k, return_k, self._now_s - kept * s_per_kg / 2, direction * s_per_kg)
        add(plug)
        held_kg = kept * self._remains_now(plug)
        passed_kg = (moved - kept) * self._remains_passing(moved) if moved > kept else 0.0
        self._book(supply_k, return_k, moved - passed_kg - held_kg, held_kg)

    def supply_end_c(self, at_child: bool) -> float:
        """The temperature right now at one end of the supply line."""
        plug = self._plugs[-1 if at_child else 0]
        return self._reference_c + plug.supply_k * self._remains_now(plug, 0.5 if at_child else -0.5)

    def return_end_c(self) -> float:
        """The temperature right now at the child's end of the return line."""
        return self._reference_c + self._plugs[0].return_k * self._remains_now(self._plugs[0], -0.5)

    def stored(self) -> float:
        """The heat above 0 °C in both lines."""
        return sum(
            plug.kg * (2 * self._reference_c + (plug.supply_k + plug.return_k) * self._remains_now(plug))
            for plug in self._plugs
        )

    def lost(self) -> tuple[float, float]:
        """All heat that the supply and the return line have given the ground, by the law of cooling."""
        return self._supply_lost, self._return_lost

    def _book(self, supply_k: float, return_k: float, lost_kg: float, held_kg: float) -> None:
        """The excess of `lost_kg` of such water goes into the ground; the lines gain that of `held_kg`."""
        self._supply_lost += lost_kg * supply_k
        self._return_lost += lost_kg * return_k
        self._supply_held += held_kg * supply_k
        self._return_held += held_kg * return_k

    def _remains_now(self, plug: _Plug, off_middle: float = 0.0) -> float:
        entered_s = plug.entered_s - plug.earlier_s_per_kg * plug.kg * off_middle
        return math.exp(self._cooling_per_s * (entered_s - self._now_s))

    def _remains_passing(self, moved_kg: float) -> float:
        """Of the excess of water that enters and leaves within the step."""
        return math.exp(-self._cooling_per_s * self._step_s * self.kg / moved_kg)
