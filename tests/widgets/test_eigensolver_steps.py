"""The numbers of the eigensolver widget."""

import numpy as np
import pytest

from eigsdp.widgets import eigensolver_steps


def error(w):
    return float(str(w.readouts["Error in λ_{1}"]).replace("−", "-"))


@pytest.mark.parametrize("method", ["QR", "shifted QR", "Lanczos", "Jacobi-Davidson"])
def test_only_plain_qr_fails_on_equal_moduli(method):
    w = eigensolver_steps()
    w.method, w.step, w.spectrum = method, 40, "equal moduli"
    assert error(w) > 0.1 if method == "QR" else error(w) < 1e-9


def test_lanczos_gives_the_best_value_in_the_krylov_space():
    M = np.diag(np.arange(12.0))
    v = np.random.default_rng(0).standard_normal((12, 2))[:, 0]
    w = eigensolver_steps(M)
    for step in range(4):
        w.step = step
        V = np.linalg.qr(v[:, None] * np.vander(np.diag(M), step + 1))[0]
        assert error(w) == pytest.approx(11 - np.linalg.eigvalsh(V.T @ M @ V)[-1], rel=0.05)
        assert w.readouts["Work"] == f"products with M: {step + 1}"


def test_the_readers_matrix():
    w = eigensolver_steps([[2, 1j], [-1j, 2]])
    w.method, w.step = "QR", 1
    assert error(w) == pytest.approx(0.2)  # the first diagonal entry is 14/5
    with pytest.raises(ValueError, match="order from 2 to 60"):
        eigensolver_steps(np.eye(61))
