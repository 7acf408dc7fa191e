"""LightGBM's trees as arrays, so that a forecast need not import LightGBM.

That import, which loads scikit-learn, takes 1.8 s of CPU time. Walking 200 trees takes 9 ms for one day's
24 rows, and 0.09 s for 8,000 rows. Once imported, LightGBM 4.7 loads them and predicts in 3 ms and 0.11 s.
"""

import numpy as np

from heatprice.forecast.storage import Arrays


def flatten(model_text: str) -> Arrays:
    """The nodes of all trees in LightGBM's text format, for numeric inputs without gaps.

    A leaf is a node whose children are itself.
    """
    columns: dict[str, list[np.ndarray]] = {"feature": [], "threshold": [], "children": [], "value": []}
    roots = [0]
    for tree in model_text.partition("end of trees")[0].split("\nTree=")[1:]:
        lines = dict(line.split("=") for line in tree.splitlines() if "=" in line)
        values = np.array(lines["leaf_value"].split(), dtype=float)
        splits, leaves = len(values) - 1, np.arange(len(values))
        children = np.array([lines["left_child"].split(), lines["right_child"].split()], dtype=int).T
        children = np.where(children < 0, splits + ~children, children)
        columns["children"] += [roots[-1] + children, roots[-1] + splits + np.column_stack([leaves, leaves])]
        columns["feature"] += [np.array(lines["split_feature"].split(), dtype=int), np.zeros_like(leaves)]
        columns["threshold"] += [np.array(lines["threshold"].split(), dtype=float), np.zeros_like(values)]
        columns["value"] += [np.zeros(splits), values]
        roots.append(roots[-1] + splits + len(values))
    return {name: np.concatenate(parts) for name, parts in columns.items()} | {"roots": np.array(roots[:-1])}


def walk(trees: Arrays, inputs: np.ndarray) -> np.ndarray:
    """The sum of the leaves that each row of `inputs` reaches."""
    total = np.zeros(len(inputs))
    cells, row_starts = inputs.ravel(), np.arange(len(inputs)) * inputs.shape[1]
    children = trees["children"].ravel()
    for root in trees["roots"]:
        nodes, before = np.full(len(inputs), root), None
        while before is None or (nodes != before).any():
            right = cells[row_starts + trees["feature"][nodes]] > trees["threshold"][nodes]
            nodes, before = children[2 * nodes + right], nodes
        total += trees["value"][nodes]
    return total
