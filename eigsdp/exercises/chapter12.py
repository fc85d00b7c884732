"""Checks for the exercises of chapter 12."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, numbers, require, symmetric, unpack

_Plane = tuple[float, np.ndarray]


def minorant(f: Answer, rng: Generator) -> None:
    """f(M, B, Xbar) is the largest ⟨M, X⟩ over the model set of the span of B and the aggregate."""
    cases = [(np.diag([3, 1]), np.array([[1], [1]]), np.diag(ends)) for ends in ([0, 1], [1, 0])]
    M, B = symmetric(rng, 5) - 6 * np.eye(5), rng.standard_normal((5, 2))
    U = np.linalg.eigh(M)[1]
    # An aggregate that loses to the bundle, and one that wins.
    cases += [(M, B, F @ F.T / F.shape[1]) for F in (U[:, :2], U[:, -1:])]
    for M, B, Xbar in cases:
        P = np.linalg.qr(B)[0]
        top, old = np.linalg.eigvalsh(P.T @ M @ P)[-1], np.vdot(M, Xbar)
        slips = {
            "The aggregate wins here.": top,
            "The columns of B are not orthonormal.": max(np.linalg.eigvalsh(B.T @ M @ B)[-1], old),
        }
        expect(f(M, B, Xbar), max(top, old), "the value", slips=slips)


def _plane(C: np.ndarray, A: np.ndarray, b: np.ndarray, a: float, v: np.ndarray) -> _Plane:
    return a * v @ C @ v, b - a * (A @ v) @ v


def _touching(C: np.ndarray, A: np.ndarray, b: np.ndarray, a: float, y: np.ndarray) -> _Plane:
    return _plane(C, A, b, a, np.linalg.eigh(C - np.tensordot(y, A, 1))[1][:, -1])


def touching_plane(f: Answer, rng: Generator) -> None:
    """f(C, A, b, a, y) gives the height at the origin and the slope of a plane that touches φ at y."""
    drawn = np.array([symmetric(rng, 4) for _ in range(3)])
    cases = [
        (np.diag([1.0, 9, -8]), np.array([np.diag([-2.0, 1, 3])]), np.ones(1), 2.0, np.array([2.0])),
        (symmetric(rng, 4), drawn, rng.standard_normal(3), rng.uniform(2, 3), rng.standard_normal(3)),
    ]
    for C, A, b, a, y in cases:
        c, g = unpack(f(C, A, b, a, y), "c", "g")
        values, U = np.linalg.eigh(C - np.tensordot(y, A, 1))
        right = _plane(C, A, b, a, U[:, -1])
        slips = {
            "The eigenvectors are the columns of what eigh returns.": _plane(C, A, b, a, U[-1]),
            "eigh puts the largest eigenvalue last.": _plane(C, A, b, a, U[:, 0]),
            "X must have the trace a.": _plane(C, A, b, 1, U[:, -1]),
        }
        heights = {"That is the height at y, and c is the height at the origin.": a * values[-1] + b @ y}
        expect(c, right[0], "the height c", slips={text: p[0] for text, p in slips.items()} | heights)
        expect(g, right[1], "the slope g", slips={text: p[1] for text, p in slips.items()})
    # Here φ(y) = 2 + 2 |y - 1| + y, with every slope from -1 to 3 at its kink.
    kink = np.diag([2.0, 0, -5]), np.array([np.diag([1.0, -1, 0])]), np.ones(1), 2.0, np.ones(1)
    c, g = unpack(f(*kink), "c", "g")
    height, slope = numbers(c, (), "the height c"), numbers(g, (), "the slope g")
    require(abs(height + slope - 3) < 1e-7, "At a double eigenvalue, your plane does not touch φ at y.")
    require(abs(slope - 1) < 2 + 1e-7, "At a double eigenvalue, your plane does not stay below φ.")


def _weights(h: np.ndarray, R: np.ndarray, nu: float, clip: bool = True) -> np.ndarray:
    """Solve the dual subproblem for two planes."""
    change = R[:, 1] - R[:, 0]
    if not change.any():
        return np.eye(2)[np.argmax(h)]
    alpha = (nu * (h[1] - h[0]) - R[:, 0] @ change) / (change @ change)
    alpha = min(max(alpha, 0), 1) if clip else alpha
    return np.array([1 - alpha, alpha])


def _pairs(rng: Generator, parallel: bool = True) -> list[tuple[np.ndarray, np.ndarray, float]]:
    """Give pairs of planes, with steps on their crease and on either side of it."""
    small, R, nu = np.array([[3.0, -1]]), rng.standard_normal((4, 2)), rng.uniform(0.5, 3)
    cases = [(np.array(h), small, 2.0) for h in ([2.0, 1], [9.0, 0], [0.0, 9])]
    if parallel:
        cases += [(np.array(h), np.array([[3.0, 3]]), 2) for h in ([1.0, 1], [1.0, 2], [2.0, 1])]
    return cases + [(np.array(h), R, nu) for h in (-rng.uniform(0, 0.3, 2), [0, -100.0], [-100.0, 0])]


def _judge_step(got: object, h: np.ndarray, R: np.ndarray, nu: float) -> None:
    slope = R @ _weights(h, R, nu)
    slips = {
        "The weight of each plane must stay between 0 and 1.": -R @ _weights(h, R, nu, clip=False) / nu,
        "Divide the slope by the weight of the proximal term.": -slope,
    }
    expect(got, -slope / nu, "the step", 1e-5, slips=slips)


def two_planes(f: Answer, rng: Generator) -> None:
    """f(c, G, u) is the proximal step on the larger of two planes, whose slopes are the columns of -G."""
    for c, G, u in _pairs(rng, parallel=False):
        _judge_step(f(c, G, u), c, -G, u)


def proximal_step(f: Answer, rng: Generator) -> None:
    """f(h, R, nu) is the proximal step on the larger of two planes, whose slopes are the columns of R."""
    for h, R, nu in _pairs(rng):
        _judge_step(f(h, R, nu), h, R, nu)


def merged_plane(f: Answer, rng: Generator) -> None:
    """f(h, R, nu) gives the height at d = 0 and the slope of the plane that the dual solution chooses."""
    for h, R, nu in _pairs(rng):
        height, slope = unpack(f(h, R, nu), "the height", "the slope")
        w = _weights(h, R, nu)
        g = R @ w
        slips = {
            "That is its height at the end of the step, not at d = 0.": h @ w - g @ g / nu,
            "That is the height of the higher plane. Mix the heights as you mix the slopes.": h.max(),
            "The weight of each plane must stay between 0 and 1.": h @ _weights(h, R, nu, clip=False),
        }
        if np.array_equal(R[:, 0], R[:, 1]):
            slips["Of two parallel planes, only the higher one counts."] = h.min()
        # Looser than the check of the step, whose error is multiplied by nu here.
        expect(height, h @ w, "the height", 1e-4, slips=slips)
        expect(slope, g, "the slope", 1e-4, slips={"That is the step, which is -slope / nu.": -g / nu})


def _centre(plane: Callable[..., _Plane], y: np.ndarray, nu: float, steps: int, slip: str = "") -> np.ndarray:
    """Run the bundle method with two planes, or make the named slip in it."""
    old = new = plane(y)
    value = new[0] + new[1] @ y
    for _ in range(steps):
        c, R = np.array([old[0], new[0]]), np.column_stack([old[1], new[1]])
        w = _weights(c + y @ R, R, nu)
        merged = c @ w, R @ w
        trial = y - merged[1] / nu
        old, new = new if slip == "forget" else merged, plane(trial)
        found, delta = new[0] + new[1] @ trial, value - merged[0] - merged[1] @ trial
        if value - found >= {"move": -np.inf, "any": 0}.get(slip, delta / 10):
            if slip == "height":
                old = old[0] + old[1] @ (y - trial), old[1]
            y, value = trial, value if slip == "value" else found
    return y


def two_plane_bundle(f: Answer, rng: Generator) -> None:
    """f(plane, y, nu, steps) is the centre after so many steps of the bundle method with two planes."""

    def run(plane: Callable[..., _Plane], y: np.ndarray, nu: float, steps: int) -> np.ndarray:
        calls = []

        def counted(point: np.ndarray) -> _Plane:
            calls.append(point)
            return plane(np.reshape(point, y.shape))

        got = numbers(f(counted, y, nu, steps), y.shape, "the centre")
        require(len(calls) <= steps + 1, f"You call plane {len(calls)} times, and {steps + 1} are enough.")
        return got

    def corner(y: np.ndarray) -> _Plane:
        return 0.0, np.where(y >= 0, 1.0, -1.0)

    # The largest eigenvalue of a traceless matrix of order 2 is a cone. Its tip is the minimum.
    A, b, tip = (
        np.array([[[1.0, 0], [0, -1]], [[0, 2], [2, 0]]]),
        rng.uniform(-0.5, 0.5, 2),
        np.array([1, -2]),
    )
    cone = partial(_touching, np.tensordot(tip, A, 1), A, b, 1.0)
    start = tip + rng.uniform(1, 2, 2)
    short = [(2.0, 1), (0.25, 1), (0.54, 1), (0.56, 1), (0.25, 2), (0.4, 5), (4.0, 3), (1.25, 2), (1.25, 3)]
    cases = [(corner, "φ(y) = |y|", np.ones(1), nu, steps) for nu, steps in short]
    cases += [(cone, "the graph of φ is a cone", start, nu, 6) for nu in (0.3, 1.0)]
    hints = {
        "any": "A serious step must deliver a tenth of the predicted decrease (no proximal term in it).",
        "value": "After a serious step, measure the decrease from the value at the new centre.",
        "move": "After a null step the centre stays.",
        "forget": "Keep the aggregate beside the newest plane, after every step, serious or null.",
        "height": "When the centre moves, the height of the aggregate at the centre changes.",
    }
    for plane, name, y, nu, steps in cases:
        slips = {text: _centre(plane, y, nu, steps, slip) for slip, text in hints.items()}
        what = f"the centre (here {name})"
        expect(run(plane, y, nu, steps), _centre(plane, y, nu, steps), what, 1e-4, slips=slips)
    # On a crease, rounding chooses the next plane, so only the outcome is judged.
    end = run(lambda y: (0.0, corner(y)[1] * [3, 1]), np.array([1.0, 4]), 1.0, 60)
    require(
        np.abs(end).max() < 0.05, "For φ(y) = 3 |y₁| + |y₂|, your centre does not come near the minimum at 0."
    )


def aggregate(f: Answer, rng: Generator) -> None:
    """f(P, W, alpha, Xbar, r) gives the projector on the kept directions, and the new aggregate."""
    cases = [(np.eye(2), np.eye(2), np.array([0.2, 0.5]), 0.3, np.eye(2) / 2, 1)]
    for alpha, r in [(0.0, 1), (rng.uniform(0.1, 0.5), 2), (0.25, 3)]:
        P, F = np.linalg.qr(rng.standard_normal((5, 3)))[0], rng.standard_normal((5, 3))
        Q, values = np.linalg.qr(rng.standard_normal((3, 3)))[0], np.cumsum(rng.uniform(0.2, 1, 3))
        cases.append((P, Q, (1 - alpha) * values / values.sum(), alpha, F @ F.T / np.sum(F**2), r))
    for P, Q, values, alpha, Xbar, r in cases:
        projector, new = unpack(f(P, (Q * values) @ Q.T, alpha, Xbar, r), "the projector", "the aggregate")
        kept, rest, low = P @ Q[:, -r:], P @ Q[:, :-r], P @ Q[:, :r]
        slips = {"eigh puts the largest eigenvalues last.": low @ low.T}
        expect(projector, kept @ kept.T, "the projector", slips=slips)
        dropped = (rest * values[:-r]) @ rest.T
        merged = alpha * Xbar + dropped
        slips = {
            "Its trace must be 1.": merged,
            "The old aggregate has the weight alpha.": (Xbar + dropped) / np.trace(Xbar + dropped),
        }
        expect(new, merged / np.trace(merged), "the aggregate", slips=slips)
