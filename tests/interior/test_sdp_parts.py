import numpy as np
import pytest
from scipy.linalg import block_diag, eigh, fractional_matrix_power

from eigsdp import SDP
from eigsdp.interior.sdp import schur
from eigsdp.interior.sdp.blocks import BlockProblem, Blocks, Layout
from eigsdp.interior.sdp.dense import cholesky, lowest
from eigsdp.interior.sdp.directions import DIRECTIONS
from eigsdp.interior.sdp.newton import Newton, Point


def hermitian(rng, p, dtype, density=1.0):
    M = rng.standard_normal((p, p)) + (1j * rng.standard_normal((p, p)) if dtype is complex else 0)
    M *= rng.random((p, p)) < density
    return M + M.conj().T


def definite(rng, p, dtype):
    M = hermitian(rng, p, dtype)
    return M @ M / p + np.eye(p)


def somewhere(orders, dtype):
    """Return a problem with constraints of all densities, and a point that is feasible for neither side."""
    rng = np.random.default_rng(0)
    densities = [1, 0.3, 0.05] + [0.01, 0.002] * 6
    A = [block_diag(*(hermitian(rng, p, dtype, max(d, 0.3 / p**2)) for p in orders)) for d in densities]
    problem = SDP(block_diag(*(hermitian(rng, p, dtype) for p in orders)), A, rng.random(len(A)), "max")
    layout = Layout(problem.n, problem.blocks)
    data, y = BlockProblem(problem, layout), rng.random(len(A))
    X = layout.gather(block_diag(*(definite(rng, p, dtype) for p in orders)))
    shift = 3 - np.linalg.eigvalsh(problem.slack(y).toarray())[0]
    S = data.slack(y, shift)
    return problem, data, Point(X, layout.factor(X), y, shift, S, layout.factor(S))


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("name", ["XS", "AHO", "NT"])
def test_moves_solve_the_symmetrized_newton_equations(name, dtype):
    problem, data, point = somewhere([1, 1, 2, 2, 2, 7, 7, 40], dtype)
    newton = Newton(data, schur.Schur(data), DIRECTIONS[name], point, np.inf)
    predictor = newton.toward(0.0)
    move = newton.toward(0.7, predictor)
    X, S, dX, dS, aX, aS = map(
        data.layout.matrix, (point.X, point.S, move.dX, move.dS, predictor.dX, predictor.dS)
    )
    power, identity = fractional_matrix_power, np.eye(problem.n)
    W = power(S, -0.5) @ power(power(S, 0.5) @ X @ power(S, 0.5), 0.5) @ power(S, -0.5)
    P = {"XS": power(S, 0.5), "AHO": identity, "NT": power(W, -0.5)}[name]
    for left in (X @ S + aX @ S + X @ aS, X @ S + dX @ S + X @ dS + aX @ aS - 0.7 * identity):
        scaled = P @ left @ np.linalg.inv(P)
        assert abs(scaled + scaled.conj().T).max() < 1e-8
    assert np.allclose(problem.A(X + dX), problem.b)
    assert np.allclose(S + dS, problem.slack(point.y + move.dy).toarray())


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("way", ["mixed", "entries", "rows"])
def test_schur_complement_is_the_trace_formula(monkeypatch, dtype, way):
    monkeypatch.setattr(schur, "CHUNK", 2000)
    if way != "mixed":
        monkeypatch.setattr(schur, "_go_by_entries", lambda c, *_: np.full(c.size, way == "entries"))
    problem, data, point = somewhere([1, 1, 1, 3, 3, 3, 9, 30], dtype)
    split = data.layout.split
    directions = map(DIRECTIONS["XS"], split(point.X), split(point.S), point.LX, point.LS, data.patterns)
    X, S_inverse = data.layout.matrix(point.X), np.linalg.inv(data.layout.matrix(point.S))
    A = np.array([M.toarray() for M in problem.A])
    expected = np.einsum("iab,jba->ij", A, X @ A @ S_inverse).real
    assert np.allclose(schur.Schur(data)(list(directions)), expected)


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize(("p", "accuracy"), [(1, 1e-10), (5, 1e-10), (50, 1e-10), (150, 0.03)])
def test_distance_to_the_boundary(p, accuracy, dtype):
    rng = np.random.default_rng(1)
    X, D = definite(rng, p, dtype), hermitian(rng, p, dtype)
    assert lowest(cholesky(X[None]), D[None]) == pytest.approx(eigh(D, X)[0][0], rel=accuracy)


def test_blocks_read_like_their_matrix():
    layout = Layout(4, [np.array([0, 2]), np.array([1]), np.array([3])])
    M = np.array([[1.0, 0, 3, 0], [0, 5, 0, 0], [3, 0, 1, 0], [0, 0, 0, 7]])
    X = Blocks(layout, layout.gather(M)).scaled(2)
    assert np.array_equal(X.matrix(), 2 * M)
    assert np.array_equal(X.entries(*np.indices((4, 4)).reshape(2, -1)), 2 * M.ravel())
    assert X.violation() == pytest.approx(4)


def test_many_small_blocks_make_a_sparse_matrix():
    layout = Layout(1200, list(np.arange(1200).reshape(2, 600).T))
    M = layout.matrix(np.arange(2400.0))
    assert np.array_equal(layout.gather(M.toarray()), np.arange(2400.0))
