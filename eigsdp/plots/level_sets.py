"""The level curves and the creases of λmax(C − y₁A₁ − y₂A₂), free of the islands that a grid makes."""

from __future__ import annotations

import contourpy
import numpy as np
from scipy.spatial import ConvexHull, KDTree

from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array

#: The least and the largest y₁, and then y₂.
Window = tuple[float, float, float, float]

_NODES = 141
#: The grid reaches this many times as far as the window, so that curves are closed out of sight.
_REACH = 1.5


def level_sets(problem: SDP, window: Window, count: int = 10) -> tuple[list[Array], Array]:
    """Return level curves, each with one point in a row, and the creases as many short segments."""
    pencil = np.array([M.toarray() for M in (problem.C, problem.A[0], problem.A[1])])
    unit = np.linspace(-_REACH, _REACH, _NODES)
    y1, y2 = (np.mean(ends) + np.ptp(ends) / 2 * unit for ends in (window[:2], window[2:]))
    grid = np.stack(np.meshgrid(y1, y2), axis=-1)
    top, _, vectors = (np.array(part) for part in zip(*(_top(pencil, row) for row in grid), strict=True))
    crease = _crease(pencil, grid, vectors, tie=1e-6 * np.ptp(top))
    floor = _top(pencil, crease)[0]

    seen = top[np.ix_(abs(unit) <= 1, abs(unit) <= 1)]
    levels = seen.min() + np.ptp(seen) * np.linspace(0.06, 0.95, count) ** 2.5
    tracer = contourpy.contour_generator(y1, y2, top, line_type="Separate")
    rim = np.ones(top.shape, bool)
    rim[1:-1, 1:-1] = False
    curves = []
    for level in levels:  # λmax is convex, so a level curve is the hull of what lies within it
        traced = [np.asarray(piece) for piece in tracer.lines(level)]
        within = np.vstack([*traced, crease[floor <= level], grid[rim & (top <= level)]])
        if len(within) > 3:
            corners = ConvexHull(within, qhull_options="QJ").vertices
            curves.append(within[[*corners, corners[0]]])
    cell = np.array([y1[1] - y1[0], y2[1] - y2[0]])
    return curves, crease[KDTree(crease / cell).query_pairs(1.42, output_type="ndarray")]


def _top(pencil: Array, points: Array) -> tuple[Array, Array, Array]:
    """Return λ₁, λ₁ − λ₂ and the top eigenvector at each point."""
    values, vectors = np.linalg.eigh(pencil[0] - np.tensordot(points, pencil[1:], 1))
    return values[:, -1], np.ptp(values[:, -2:], axis=1), vectors[:, :, -1]


def _overlap(u: Array, v: Array) -> Array:
    return abs(np.sum(u.conj() * v, axis=-1))


def _crease(pencil: Array, grid: Array, vectors: Array, tie: float) -> Array:
    """Bisect the edges of the grid across which the top eigenvector jumps."""
    edges = []
    for one, other in [(np.s_[:-1, :], np.s_[1:, :]), (np.s_[:, :-1], np.s_[:, 1:])]:
        jumps = _overlap(vectors[one], vectors[other]) < 0.5
        jumps &= jumps.mean() < 0.05  # if it jumps all over, λ₁ is multiple everywhere
        edges.append((grid[one][jumps], grid[other][jumps], vectors[one][jumps]))
    near, far, start = (np.vstack(part) for part in zip(*edges, strict=True))
    for _ in range(20):
        middle = (near + far) / 2
        same = (_overlap(start, _top(pencil, middle)[2]) > 0.7)[:, None]
        near, far = np.where(same, middle, near), np.where(same, far, middle)
    return near[_top(pencil, near)[1] <= tie]
