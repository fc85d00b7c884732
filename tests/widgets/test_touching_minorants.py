"""The two lower bounds that open the chapter on the bundle method."""

import numpy as np
import pytest
from scipy.linalg import orth

from eigsdp.plots.bundle import minorants
from eigsdp.widgets import touching_minorants

C = np.diag([0, 0.7, 0.9, 0.6, -0.3]) + 0.5 * (np.eye(5, k=1) + np.eye(5, k=-1))
A = np.diag([2, 0.8, 0.1, -0.7, -1.8])


def assert_distances(w, C, A, points, grid):
    w.first, w.second, w.third = points
    V = np.column_stack([np.linalg.eigh(C - y * A)[1][:, -1] for y in points])
    P, stack = orth(V, rcond=1e-9), C - grid[:, None, None] * A
    phi = np.linalg.eigvalsh(stack)[:, -1]
    tangents = np.einsum("ik,gij,jk->gk", V.conj(), stack, V).real.max(axis=1)
    span = np.linalg.eigvalsh(P.conj().T @ stack @ P)[:, -1]
    shown = [float(text) for text in w.readouts.values()]
    assert shown == pytest.approx([max(phi - tangents), max(phi - span)], abs=6e-4)


@pytest.mark.parametrize("points", [(-1, -0.3, 1), (0.3, 0.31, -0.7), (0.5, 0.5, 1), (1.2, 1.2, 1.2)])
def test_distances(points):
    assert_distances(touching_minorants(), C, A, points, np.linspace(-1.2, 1.2, 121))


@pytest.mark.parametrize("order", [2, 6])
def test_complex_matrices_of_the_readers_own(order):
    G = np.random.default_rng(0).standard_normal((2, order, order, 2)) @ [1, 1j]
    C, A = G + G.conj().transpose(0, 2, 1)
    assert_distances(touching_minorants(C, A, (0, 3)), C, A, (0, 1, 2.5), np.linspace(0, 3, 121))


def test_an_empty_interval_is_refused():
    with pytest.raises(ValueError, match="increasing"):
        touching_minorants(interval=(1, 1))


def test_the_still_figure_takes_any_number_of_points():
    assert len(minorants(C, A, np.array([-1.0, 1.0]), np.linspace(-1, 1, 21)).axes) == 2
