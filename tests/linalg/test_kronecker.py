"""Propositions 2.3.1 and 2.3.2 of van Bossum (2002), and the Newton equations written with them."""

import numpy as np
import pytest
from numpy.linalg import eigvalsh, inv
from scipy.linalg import sqrtm

from eigsdp.linalg.kronecker import kron, skron, smat, svec, vec

rng = np.random.default_rng(5)
K, L, M, N = rng.standard_normal((4, 4, 4))
X, S, eye = K @ K.T + np.eye(4), L @ L.T + np.eye(4), np.eye(4)
dS = M + M.T


def close(a, b):
    return np.allclose(a, b, rtol=1e-9, atol=1e-9)


def sym(A):
    return (A + A.T) / 2


def test_vec_stacks_columns():
    A = [[1, 2, 3], [4, 5, 6]]
    assert vec(A).tolist() == [1, 4, 2, 5, 3, 6]


KRONECKER = {
    "1 transpose": (kron(M, N).T, kron(M.T, N.T)),
    "2 inverse": (inv(kron(M, N)), kron(inv(M), inv(N))),
    "3 product": (kron(M @ K, N @ L), kron(M, N) @ kron(K, L)),
    "4 action": (kron(M, N) @ vec(K), vec(N @ K @ M.T)),
    "4 rectangular": (kron(M[:2, :3], N) @ vec(K[:, :3]), vec(N @ K[:, :3] @ M[:2, :3].T)),
    "5 sum": ((kron(eye, M) + kron(K, eye)) @ vec(N), vec(M @ N + N @ K.T)),
    "6 inner product": (np.trace(N.T @ M), vec(N) @ vec(M)),
}
SYMMETRIC = {
    "definition": (skron(M, N) @ svec(X), svec(N @ X @ M.T + M @ X @ N.T) / 2),
    "1 commutes": (skron(M, N), skron(N, M)),
    "2 transpose": (skron(M, N).T, skron(N.T, M.T)),
    "3 product": (skron(M, N) @ skron(K, L), (skron(M @ K, N @ L) + skron(M @ L, N @ K)) / 2),
    "4 if": (skron(dS, eye), skron(dS, eye).T),
    "5 inverse": (inv(skron(M, M)), skron(inv(M), inv(M))),
}


@pytest.mark.parametrize("item", KRONECKER)
def test_proposition_2_3_1(item):
    assert close(*KRONECKER[item])


@pytest.mark.parametrize("item", SYMMETRIC)
def test_proposition_2_3_2(item):
    assert close(*SYMMETRIC[item])


def test_item_3_needs_m_and_n_on_its_left():
    assert not close(skron(M, M) @ skron(K, L), SYMMETRIC["3 product"][1])


def test_item_4_only_if():
    # The map from M to its product with I is linear, and no skew matrix is in its kernel.
    skew = [np.outer(eye[i], eye[j]) - np.outer(eye[j], eye[i]) for i in range(4) for j in range(i)]
    assert np.linalg.matrix_rank([vec(skron(A, eye) - skron(A, eye).T) for A in skew]) == 6


def test_item_5_needs_equal_factors():
    assert not close(inv(skron(X, S)), skron(inv(X), inv(S)))


def test_item_6_definiteness():
    assert eigvalsh(skron(X, S))[0] >= eigvalsh(X)[0] * eigvalsh(S)[0] > 0


def test_complex_factors_act_on_hermitian_matrices():
    A, H = M + 1j * K, X + 1j * (L - L.T)
    assert close(smat(skron(A, N) @ svec(H), 4), (N @ H @ A.conj().T + A @ H @ N.T) / 2)


def test_in_the_aho_equation_s_multiplies_dx():
    dX = sym(N)
    linearized = svec(sym(dX @ S + X @ dS))
    assert close(skron(eye, S) @ svec(dX) + skron(eye, X) @ svec(dS), linearized)
    assert not close(skron(eye, X) @ svec(dX) + skron(eye, S) @ svec(dS), linearized)


def test_the_xs_operator_is_s_inverse_kron_x():
    operator = inv(kron(S, eye)) @ kron(eye, X)
    assert close(operator, kron(inv(S), X))
    assert close(vec(N) @ operator @ vec(N), np.trace(N.T @ X @ N @ inv(S)))
    assert eigvalsh(operator)[0] > 0


def primal_direction(P, mu):
    """Solve the Newton equation, symmetrized with P, for dX."""
    right = svec(mu * eye - sym(P @ X @ (S + dS) @ inv(P)))
    return smat(np.linalg.solve(skron(P, inv(P).T @ S), right), 4)


def test_the_root_of_s_gives_the_symmetrized_xs_direction():
    assert close(primal_direction(sqrtm(S), 0.3), 0.3 * inv(S) - X - sym(X @ dS @ inv(S)))


def test_the_nt_scaling_is_the_inverse_root_of_w():
    root = sqrtm(S)
    W = inv(root) @ sqrtm(root @ X @ root) @ inv(root)
    assert close(W @ S @ W, X)
    wanted = 0.3 * inv(S) - X - W @ dS @ W
    assert close(primal_direction(inv(sqrtm(W)), 0.3), wanted)
    assert abs(primal_direction(W, 0.3) - wanted).max() > 0.1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: vec([1, 2]), "must be a dense matrix"),
        (lambda: skron(M, N[:3, :3]), "of one order"),
    ],
)
def test_bad_shapes_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
