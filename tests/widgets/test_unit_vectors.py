"""The rows of a factor, turned by hand."""

import numpy as np
import pytest

from eigsdp import widgets

RING = np.roll(np.eye(5), 1, axis=0) + np.roll(np.eye(5), -1, axis=0)
WEIGHTED = np.add.outer(np.arange(8), np.arange(8)) % 3 * (1 - np.eye(8))


def turned(shown, angles):
    for i, angle in enumerate(angles):
        setattr(shown, f"v{i + 1}", angle)
    return [float(text) for text in shown.readouts.values()]


@pytest.mark.parametrize("W", [RING, WEIGHTED])
def test_the_bounds_are_those_of_numpy(W):
    angles = np.random.default_rng(0).uniform(0, 360, len(W))
    C, tips = (np.diag(W.sum(axis=1)) - W) / 4, np.exp(1j * np.radians(angles))
    lower = np.sum(np.triu(W) * abs(tips[:, None] - tips) ** 2) / 4
    y = np.diag(C @ np.outer(tips, tips.conj()).real)
    gap = len(W) * np.linalg.eigvalsh(C - np.diag(y))[-1]
    assert turned(widgets.unit_vectors(W), angles) == pytest.approx([lower, lower + gap, gap], abs=1e-4)


def test_the_pentagram_closes_the_gap():
    best = 2.5 * (1 + np.cos(np.pi / 5))
    assert turned(widgets.unit_vectors(), [90, 234, 18, 162, 306]) == pytest.approx([best, best, 0], abs=1e-4)


@pytest.mark.parametrize(("W", "message"), [(np.ones((9, 9)), "3 to 8"), (np.zeros((4, 4)), "one edge")])
def test_bad_graphs_are_named(W, message):
    with pytest.raises(ValueError, match=message):
        widgets.unit_vectors(W)
