"""Random valid cards: weights, histograms, templates, loaded and merged files must agree."""

import collections

import pytest

import sweep

CARDS = 10


@pytest.mark.parametrize("first", range(0, 30, CARDS))
def test_all_routes_agree(first):
    counts = collections.Counter()
    for seed in range(first, first + CARDS):
        sweep.try_card(seed, counts)
    assert counts["cards to the end"] >= CARDS / 2 and counts["comparisons"] >= 8 * CARDS
