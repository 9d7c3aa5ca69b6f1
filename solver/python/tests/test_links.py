"""Two-terminal reliability of networks whose links work both ways, against Graphillion."""

import random

import pandas
import pytest
from graphillion import GraphSet

import rap


def grid(side):
    return [(point, point + step) for point in range(side * side) for step in (1, side)
            if point + step < side * side and (step == side or (point + 1) % side)]


def ring_with_chords(points, dice):
    links = {(point, point + 1) for point in range(points - 1)} | {(0, points - 1)}
    while len(links) < 3 * points // 2:
        links.add(tuple(sorted(dice.sample(range(points), 2))))
    return sorted(links)


@pytest.mark.parametrize("seed", range(12))
def test_reliability_agrees_with_graphillion(seed):
    dice = random.Random(seed)
    links = grid(3 + seed) if seed < 4 else ring_with_chords(10 + seed, dice)
    last = max(b for _, b in links)
    source, sink = (0, last) if seed < 4 else dice.sample(range(last + 1), 2)
    chances = {link: dice.randint(500, 990) / 1000 for link in links}
    GraphSet.set_universe(links)
    expected = GraphSet.reliability(chances, [source, sink])

    dice.shuffle(links)
    structure = "\n".join([
        "junction " + ", ".join(f"p{point}" for point in range(last + 1)),
        *(f"p{a} -- L{a}_{b} -- p{b}" for a, b in links), f"in -> p{source}", f"p{sink} -> out"])
    catalog = pandas.DataFrame([{"part": f"L{a}_{b}", "reliability": chances[a, b]}
                                for a, b in links])
    assert rap.evaluate(catalog, structure=structure).reliability == pytest.approx(expected, 1e-12)
