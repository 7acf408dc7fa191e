"""Synthetic towns, as case documents."""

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
