"""Synthetic towns, as case documents."""

import json

import numpy as np


def scattered_town(size, seed, *, profit=20_000, villages=0, neighbours=None, **keys):
    """Areas on a square of 6 km, evenly or in `villages`, with all links or those to near `neighbours`."""
    random = np.random.default_rng(seed)
    points = random.uniform(0, 6000, (size + 1, 2))
    if villages:
        points[1:] = points[1 + np.arange(size) % villages] + random.normal(0, 200, (size, 2))
    names = ["plant", *(f"A{number}" for number in range(1, size + 1))]
    metres = np.linalg.norm(points[:, None] - points, axis=2)
    pairs = {(one, other) for other in range(size + 1) for one in range(other)}
    if neighbours:
        near = {
            (one, int(other))
            for one in range(size + 1)
            for other in metres[one].argsort()[1 : neighbours + 1]
        }
        backbone = {(int(metres[other, :other].argmin()), other) for other in range(1, size + 1)}
        pairs &= near | {pair[::-1] for pair in near} | backbone
    return {
        "note": "A synthetic town.",
        "currency": "SEK",
        "interest_rate": 0.05,
        "horizon_years": 25,
        "sources": ["plant"],
        "areas": {
            name: {"customers": int(random.integers(5, 150)), "x_m": round(x), "y_m": round(y)}
            for name, (x, y) in zip(names[1:], points[1:].tolist(), strict=True)
        },
        "pipe_cost_per_m": 3000,
        "links": [
            {"from": names[i], "to": names[k], "length_m": round(metres[i, k])} for i, k in sorted(pairs)
        ],
        "scenarios": {"base": {"profit_per_customer_year": profit}},
    } | keys


def street_town(buildings, seed, *, profit=1200, per_street=6, missing=0.15, **keys):
    """Houses along a grid of streets, of which some are `missing`. Each has a junction and a service pipe."""
    random = np.random.default_rng(seed)
    side = round((buildings / per_street / 2 / (1 - missing)) ** 0.5) + 1
    streets = [
        ((row, column), (row + down, column + 1 - down))
        for row, column, down in np.ndindex(side, side, 2)
        if max(row + down, column + 1 - down) < side and (down or row == 0 or random.random() > 2 * missing)
    ]
    centres = random.uniform(0, side, (4, 2))  # of the quarters with blocks of flats
    homes = np.bincount(random.integers(len(streets), size=buildings), minlength=len(streets))
    areas = {f"c{row}-{column}": {"customers": 0} for row, column in np.ndindex(side, side)}
    links = [("plant", "c0-0", 200)]
    for number, ((start, end), count) in enumerate(zip(streets, homes, strict=True)):
        dense = np.linalg.norm(centres - start, axis=1).min() < side / 7
        stops = ["c{}-{}".format(*start), *(f"j{number}-{n}" for n in range(count)), "c{}-{}".format(*end)]
        metres = random.dirichlet(np.ones(count + 1)) * random.uniform(100, 260)
        links += zip(stops, stops[1:], metres.round().tolist(), strict=False)
        for stop in stops[1:-1]:
            customers = int(random.choice([1, 2, 4, 8] if dense else [1, 1, 1, 1, 2]))
            areas |= {stop: {"customers": 0}, f"h{stop[1:]}": {"customers": customers}}
            links.append((stop, f"h{stop[1:]}", int(random.integers(6, 25))))
    return {
        "note": "A synthetic town.",
        "currency": "EUR",
        "interest_rate": 0.05,
        "horizon_years": 30,
        "areas_per_year": buildings,
        "sources": ["plant"],
        "areas": areas,
        "pipe_cost_per_m": 500,
        "links": [{"from": one, "to": other, "length_m": metres} for one, other, metres in links],
        "scenarios": {"base": {"profit_per_customer_year": profit}},
    } | keys


def write_map(folder, buildings, seed, **keys):
    """A synthetic town of crooked streets in the Swedish grid, as files. Returns that of its case."""
    random = np.random.default_rng(seed)
    side = round((buildings / 10) ** 0.5) + 1
    corners = np.stack(np.mgrid[:side, :side], axis=-1) * 170.0 + random.normal(0, 22, (side, side, 2))
    corners += [675_000, 7_168_000]
    streets = np.array(
        [
            [corners[row, column], corners[row + down, column + 1 - down]]
            for row, column, down in np.ndindex(side, side, 2)
            if max(row + down, column + 1 - down) < side and (down or row == 0 or random.random() > 0.3)
        ]
    )
    starts, ends = streets[random.integers(len(streets), size=buildings)].transpose(1, 0, 2)
    aside = (ends - starts)[:, ::-1] * [1, -1] * random.choice([-0.12, -0.08, 0.08, 0.12], (buildings, 1))
    homes = starts + (ends - starts) * random.uniform(0.1, 0.9, (buildings, 1)) + aside
    central = np.linalg.norm(homes - corners[side // 2, side // 3], axis=1) < side * 45
    heat_mwh = random.lognormal(np.where(central, 4.2, 2.9), 0.5)
    rows = [
        f"B{n},{x:.1f},{y:.1f},{mwh:.0f}\n"
        for n, ((x, y), mwh) in enumerate(zip(homes, heat_mwh, strict=True))
    ]
    (folder / "buildings.csv").write_text("id,x,y,heat_mwh\n" + "".join(rows))
    lines = [{"type": "LineString", "coordinates": street} for street in streets.round(1).tolist()]
    features = [{"type": "Feature", "properties": {}, "geometry": line} for line in lines]
    (folder / "streets.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    files = {"buildings": "buildings.csv", "streets": "streets.geojson", "crs": "EPSG:3006"}
    case = {
        "note": "A synthetic town.",
        "currency": "EUR",
        "interest_rate": 0.05,
        "horizon_years": 30,
        "map": files | {"sources": {"plant": (corners[0, 0] - 60).round().tolist()}},
        "pipe_cost_per_m": 500,
        "pipe_loss_w_per_m": 15,
        "lost_heat_cost_per_mwh": 35,
        "scenarios": {"base": {"profit_per_customer_year": 1400}},
    }
    (folder / "town.json").write_text(json.dumps(case | keys))
    return folder / "town.json"
