"""The second-order model of the creased example."""

import numpy as np
import pytest
from scipy.optimize import minimize

from eigsdp import widgets

C = np.diag([0.0, 0, -1])
A = np.array([np.diag([-3.0, 1, 0]), [[0.6, 0, -2], [0, 0.6, 0], [-2, 0, 0.6]]])
BEST = np.array([-1 / 8, 3 / 8])


def step(y, weight):
    """Minimize the model, built from its definition."""
    values, vectors = np.linalg.eigh(C - np.tensordot(y, A, 1))
    P, U = vectors[:, 1:], vectors[:, 0]
    W, E = np.diag(np.where(abs(P[1]) > 0.5, 1 - weight, weight)), U @ A @ P
    H, slopes = E @ W @ E.T / (values[2] - values[0]), np.einsum("ji,kjl,li->ik", P, A, P)
    above = {"type": "ineq", "fun": lambda z: z[2] - values[1:] + slopes @ z[:2]}
    return minimize(lambda z: z[2] + z[:2] @ H @ z[:2], [0, 0, 1], constraints=above, tol=1e-13).x[:2]


@pytest.mark.parametrize("weight", [0.25, 0.6])
@pytest.mark.parametrize("y", [(0.12, 0.08), (-0.25, -0.05), (-0.25, 0.55), (0.25, -0.05), (0.25, 0.55)])
def test_the_step_minimizes_the_model(y, weight):
    before, after = map(float, widgets.local_model(y, weight).readouts.values())
    assert before == pytest.approx(np.linalg.norm(y - BEST), abs=6e-4)
    assert after == pytest.approx(np.linalg.norm(y + step(y, weight) - BEST), abs=6e-4)


def test_the_model_at_the_origin_and_at_the_minimizer():
    shown = widgets.local_model((0, 0))
    assert shown.readouts["After the step"] == f"{np.linalg.norm([0, 0.3] - BEST):.3f}"
    shown.y1, shown.y2 = BEST
    assert shown.readouts["After the step"] == "0.000"
    shown.model = "block alone"
    assert shown.readouts["After the step"] == "there is no step"


@pytest.mark.parametrize(
    ("options", "message"), [({"weight": 0}, "weight"), ({"y0": [0]}, "y0"), ({"y0": [3, 0]}, "y1")]
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        widgets.local_model(**options)


def test_the_heights_along_the_creases_at_the_origin():
    true, model = (line.get_xydata() for line in widgets.local_model((0, 0)).still().axes[1].lines[:2])
    for y2, height in true:
        on_crease = np.linalg.eigvalsh(C - np.tensordot([-height - 0.6 * y2, y2], A, 1))
        assert on_crease[1:] == pytest.approx([height, height], abs=1e-6)
    assert model[:, 1] == pytest.approx(model[:, 0] ** 2 - 0.6 * model[:, 0], abs=1e-6)
