"""The drawing of a network."""

from itertools import combinations

import numpy as np
import pytest

from heatprice.report.graph import GraphEdge, GraphNode, automatic_layout, network_figure


@pytest.mark.parametrize("links", ["", "ab ac cd ce cf", "ab bc cd de ef fa", "ab bc ca de", "ab ab ba"])
def test_no_two_nodes_overlap_in_trees_rings_and_islands(links):
    places = automatic_layout("abcdef", [tuple(link) for link in links.split()])
    assert min(np.linalg.norm(places[one] - places[other]) for one, other in combinations("abcdef", 2)) > 30


def test_parallel_pipes_are_bent_apart():
    nodes = [GraphNode("a", 0, 0), GraphNode("b", 10, 0)]
    lines = network_figure(nodes, [GraphEdge("a", "b"), GraphEdge("b", "a")]).data[0]
    assert lines.y[1] == -lines.y[5] != 0
