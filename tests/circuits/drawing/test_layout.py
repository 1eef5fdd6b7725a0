from itertools import combinations, pairwise

import pytest
from hypothesis import given

from circuits import Circuit, Code, LimitError
from circuits.drawing.layout import SIZES, Layout, packed_spans
from tests.support import EXAMPLE, codes


@given(codes())
def test_the_layout_is_the_circuit(code):
    layout, graph = Layout(code), Circuit(code).graph
    assert set(layout.nodes) == set(graph)
    forward = [(source, target) for source, target, back in graph.edges(data="feedback") if not back]
    assert sorted(track[:2] for track in layout.tracks) == sorted(forward)


@given(codes())
def test_each_wire_runs_rightward_from_its_own_pin_to_its_own_pin(code):
    layout, graph = Layout(code), Circuit(code).graph
    for source, target, points in layout.tracks:
        edge = graph.edges[source, target]
        for name, port, point, side in (
            (source, edge["source_port"], points[0], 1),
            (target, edge["target_port"], points[-1], -1),
        ):
            node, shift = layout.nodes[name], {"upper": -0.5, "lower": 0.5}.get(port[:5], 0)
            assert point == pytest.approx((node.x + side * SIZES[node.place.kind][0] / 2, node.y + shift))
        assert all(left[0] < right[0] for left, right in pairwise(points))


@given(codes(depth=4))
def test_no_box_touches_another_or_a_wire_that_is_not_its_own(code):
    layout = Layout(code)
    for a, b in combinations(layout.nodes.values(), 2):
        (width_a, height_a), (width_b, height_b) = SIZES[a.place.kind], SIZES[b.place.kind]
        assert abs(a.x - b.x) > (width_a + width_b) / 2 or abs(a.y - b.y) > (height_a + height_b) / 2
    for track in layout.tracks:
        for (x0, y0), (x1, y1) in pairwise(track.points):
            for node in (node for node in layout.nodes.values() if x0 < node.x < x1):
                assert y0 == y1
                assert abs(node.y - y0) > SIZES[node.place.kind][1] / 2


def test_packed_rows_give_each_leaf_one():
    spans = {span.vertex.path: span[1:] for span in packed_spans(EXAMPLE)}
    assert (spans[""], spans["--"], spans["+"], spans["++"]) == ((0, 6), (0, 1), (3, 3), (5, 1))


def test_limits_name_what_to_use_instead():
    with pytest.raises(LimitError, match=r"N = 512 .* draw its tree"):
        Layout(Code.classical(512, 1))
    with pytest.raises(LimitError, match=r"512 leaves .*Code.leaves"):
        packed_spans(Code.classical(512, 1))
