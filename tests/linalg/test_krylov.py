from itertools import islice

import numpy as np
import pytest
from scipy.sparse.linalg import aslinearoperator

from eigsdp.linalg.krylov import conjugate_gradients, lanczos


def draw(kind, n=30):
    rng = np.random.default_rng(0)
    M = rng.standard_normal((n, n)) + (1j * rng.standard_normal((n, n)) if kind is complex else 0)
    return M, rng.standard_normal(n)


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize("again", [True, False])
def test_lanczos_gives_an_orthonormal_basis_of_the_krylov_space(kind, again):
    M, v = draw(kind)
    K = M + M.conj().T
    V, T = lanczos(aslinearoperator(K), v, 8, reorthogonalize=again)
    assert np.isrealobj(T) and T.shape == (9, 8) and not np.tril(T, -2).any() and not np.triu(T, 2).any()
    assert np.allclose(K @ V[:, :8], V @ T) and np.allclose(V.conj().T @ V, np.eye(9))
    power = np.linalg.matrix_power(K, 4) @ v
    assert np.allclose(V[:, :5] @ (V[:, :5].conj().T @ power), power)


def test_an_invariant_space_ends_the_run():
    V, H = lanczos(np.diag([1.0, 1, 2, 2, 5, 5]), np.ones(6), 50)
    assert V.shape == (6, 3) and np.allclose(np.linalg.eigvalsh(H), [1, 2, 5])


def test_only_the_bare_recurrence_loses_orthogonality():
    K = np.diag([*np.linspace(0, 1, 99), 100])
    for again in (True, False):
        V, _ = lanczos(K, np.ones(100), 30, reorthogonalize=again)
        loss = abs(V.T @ V - np.eye(31)).max()
        assert loss < 1e-13 if again else loss > 0.01


@pytest.mark.parametrize(
    ("v", "steps", "message"), [([0, 0], 1, "not zero"), ([1, 1, 1], 1, "square"), ([1, 1], 0, "at least 1")]
)
def test_bad_input_is_named(v, steps, message):
    with pytest.raises(ValueError, match=message):
        lanczos(np.eye(2), v, steps)


@pytest.mark.parametrize("kind", [float, complex])
def test_conjugate_gradients_solve_the_projected_system(kind):
    M, h = draw(kind)
    K = M @ M.conj().T + np.eye(30)
    z, r = list(islice(conjugate_gradients(K, h), 7))[-1]
    V = lanczos(K, h, 5)[0]
    assert np.allclose(z, V @ np.linalg.solve(V.conj().T @ K @ V, V.conj().T @ h))
    assert np.allclose(r, h - K @ z)


def test_preconditioning_by_h_is_plain_cg_on_the_transformed_system():
    M, h = draw(float)
    H, U = M @ M.T + np.eye(30), M[:3].T
    L = np.linalg.cholesky(H)
    W = np.linalg.solve(L, U)
    ours = conjugate_gradients(H + U @ U.T, h, lambda r: np.linalg.solve(H, r))
    plain = conjugate_gradients(np.eye(30) + W @ W.T, np.linalg.solve(L, h))
    for (z, _), (w, _) in islice(zip(ours, plain, strict=False), 5):
        assert np.allclose(L.T @ z, w)
    assert np.allclose((H + U @ U.T) @ z, h)
