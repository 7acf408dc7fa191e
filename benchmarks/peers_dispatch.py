"""The cases of benchmarks/dispatch.py in PyPSA, from the files alone: peers_dispatch.py CASE OUT."""

import json
import logging
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pypsa
import yaml

UNSERVED_COST_PER_MWH = 3000


def read_case(path: Path) -> tuple[dict[str, Any], pd.Index]:
    table = pd.read_csv(path.with_name("series.csv"))

    def filled(node: Any) -> Any:
        if not isinstance(node, dict):
            return node
        return table[node["column"]] if "file" in node else {key: filled(item) for key, item in node.items()}

    return filled(yaml.safe_load(path.read_text(encoding="utf-8"))), table.index


def offer(unit: dict[str, Any], case: dict[str, Any]) -> tuple[Any, float]:
    """A producer's most heat in MW, and its cost per MWh."""
    if unit["kind"] == "waste_heat":
        burnt_mw = unit["lhv_gj_per_t"] * unit["feed_t_per_h"] / 3.6
        return burnt_mw * unit["efficiency"] * unit["availability"], unit["price_per_mwh"]
    if unit["kind"] == "solar":
        loss = unit["loss_w_per_m2_k"] * np.maximum(0, unit["fluid_c"] - unit["ambient_c"])
        return unit["area_m2"] * np.maximum(
            0, unit["efficiency"] * unit["irradiance_w_per_m2"] - loss
        ) / 1e6, 0
    own_mw = case["nodes"][unit["node"]]["demand_mw"] if unit.get("local_only") else np.inf
    fuel_cost = case["fuels"][unit["fuel"]]["price_per_mwh"] / unit["efficiency"]
    return np.minimum(unit["capacity_mw"], own_mw), fuel_cost + unit.get("variable_om_per_mwh", 0)


def committed(unit: dict[str, Any], most_mw: float, cost: Any) -> dict[str, Any]:
    """A unit that has long been stopped. It starts at, and stops from, its minimum load or an hour's ramp."""
    ramp = unit.get("ramp_mw_per_hour", most_mw) / most_mw
    jump = max(ramp, unit["min_load_mw"] / most_mw)
    ramps = {"up": ramp, "down": ramp, "start_up": jump, "shut_down": jump} if ramp < 1 else {}
    return {
        "committable": True,
        "p_nom": most_mw,
        "p_min_pu": unit["min_load_mw"] / most_mw,
        "marginal_cost": cost,
        "start_up_cost": unit["start_cost"],
        "min_up_time": unit["min_up_hours"],
        "min_down_time": unit["min_down_hours"],
        "up_time_before": 0,
        "down_time_before": 1000,
        **{f"ramp_limit_{way}": limit for way, limit in ramps.items()},
    }


def build(case: dict[str, Any], hours: pd.Index) -> pypsa.Network:
    """No heat has a negative cost here, so PyPSA is spared the variables for spilling."""
    network = pypsa.Network(snapshots=hours)
    load_mw = pd.DataFrame({name: node.get("demand_mw", 0.0) for name, node in case["nodes"].items()}, hours)
    pipes = pd.DataFrame(case["pipes"].values(), list(case["pipes"]))
    load_mw += pipes.groupby("from")["loss_mw"].sum().reindex(load_mw.columns, fill_value=0)
    nodes, sent = load_mw.columns, 1 + pipes["loss_fraction"]
    network.add("Bus", nodes)
    network.add("Load", nodes, bus=nodes, p_set=load_mw)
    network.add("Generator", nodes, bus=nodes, p_nom=1, p_max_pu=load_mw, marginal_cost=UNSERVED_COST_PER_MWH)
    ends = {"bus0": pipes["from"], "bus1": pipes["to"]}
    network.add("Link", pipes.index, **ends, p_nom=pipes["capacity_mw"] * sent, efficiency=1 / sent)
    for name, unit in case["units"].items():
        if unit["kind"] == "storage":
            network.add(
                "StorageUnit",
                name,
                bus=unit["node"],
                p_nom=unit["capacity_mw"],
                max_hours=unit["capacity_mwh"] / unit["capacity_mw"],
                standing_loss=unit["loss_per_hour"],
                marginal_cost=unit["variable_om_per_mwh"],
                cyclic_state_of_charge=True,
            )
        elif "start_cost" in unit:
            network.add("Generator", name, bus=unit["node"], **committed(unit, *offer(unit, case)))
        else:
            most_mw, cost = offer(unit, case)
            network.add("Generator", name, bus=unit["node"], p_nom=1, p_max_pu=most_mw, marginal_cost=cost)
    return network


def main(case_path: Path, out: Path) -> None:
    logging.disable(logging.WARNING)
    network = build(*read_case(case_path))
    # The direct interface spares PyPSA from writing an LP file.
    _, condition = network.optimize(
        solver_name="highs",
        io_api="direct",
        include_objective_constant=False,
        output_flag=False,
        mip_rel_gap=0.001,
    )
    if condition != "optimal":
        raise SystemExit(f"PyPSA ended with {condition}")
    out.mkdir(exist_ok=True)
    network.generators_t.p.round(9).to_csv(out / "units.csv")
    network.links_t.p1.round(9).to_csv(out / "flows.csv")
    # With on/off decisions PyPSA has no prices, and is spared the second solve that would give them.
    network.buses_t.marginal_price.round(9).to_csv(out / "nodal_prices.csv")
    (out / "summary.json").write_text(json.dumps({"total_cost": network.objective}))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
