import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

from eigsdp import LP, SDP, solve
from eigsdp.examples.linear import random_lp

METHODS = ["mehrotra", "primal-dual", "primal", "dual"]
each_method = pytest.mark.parametrize("method", METHODS)


def highs(lp):
    return linprog(lp.c, A_eq=lp.A, b_eq=lp.b)


@each_method
@pytest.mark.parametrize(("n", "m", "density"), [(5, 2, 1), (30, 20, 1), (120, 40, 0.1)])
def test_agrees_with_highs(method, n, m, density):
    lp = random_lp(n, m, density=density, seed=n)
    result, other = solve(lp, method), highs(lp)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(other.fun, rel=1e-6, abs=1e-6)
    assert result.x == pytest.approx(other.x, abs=1e-2)
    assert result.y == pytest.approx(other.eqlin.marginals, abs=1e-2)


@each_method
@pytest.mark.parametrize(
    ("A", "b", "c", "value"),
    [
        ([], [], [1, 2], 0),
        ([], [], [0, 0], 0),
        ([[2]], [3], [4], 6),
        ([[1, 1, 2]], [1], [2, 3, 5], 2),
        ([[1, -1]], [0], [1, 1], 0),
        ([[1, 1]], [0], [-1, 1], 0),
        ([[1, 1]], [1], [0, 0], 0),
        ([[1, -1]], [1], [0, 0], 0),
        ([[1, -1]], [1], [1, -1], 1),
        ([[1, 1], [2, 2], [0, 0]], [1, 2, 0], [1, 3], 1),
        ([[1, 1, 0], [0, 1, 1]], [0, 1], [-1, -2, 3], 3),
    ],
)
def test_degenerate_programs(method, A, b, c, value):
    result = solve(LP(A, b, c), method)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(value, abs=1e-6)
    assert result.iterations < 70


@each_method
@pytest.mark.parametrize("factor", [1e-8, 1e8])
def test_units_do_not_matter(method, factor):
    lp = random_lp(12, 5)
    rows = np.array([factor, 1, 1, 1 / factor, 1])
    result = solve(LP(rows[:, None] * lp.A.toarray(), rows * lp.b * factor, lp.c * factor), method)
    assert result.status == "optimal"
    assert result.objective / factor**2 == pytest.approx(highs(lp).fun, rel=1e-6)


@each_method
@pytest.mark.parametrize("seed", range(3))
def test_certificates(method, seed):
    rng = np.random.default_rng(seed)
    A, y, x = rng.standard_normal((4, 9)), rng.standard_normal(4), rng.random(9)
    B = A * -np.sign(y @ A)
    result = solve(LP(B, y, rng.random(9)), method)
    assert result.status == "primal_infeasible"
    assert y @ result.certificate > 0 and (B.T @ result.certificate).max() < 1e-8

    B = A - np.outer(A @ x, x) / (x @ x)
    result = solve(LP(B, B @ rng.random(9), -x), method)
    assert result.status == "dual_infeasible"
    ray = np.asarray(result.certificate)
    assert ray.min() >= 0 and x @ ray > 0.5 and abs(B @ ray).max() < 1e-8


@each_method
def test_unbounded_without_constraints(method):
    assert solve(LP([], [], [1, -1]), method).status == "dual_infeasible"


def test_the_barrier_methods_take_the_textbook_directions():
    rng = np.random.default_rng(0)
    A, x, s, y = rng.standard_normal((2, 5)), rng.random(5) + 0.1, rng.random(5) + 0.1, rng.standard_normal(2)
    b, c = A @ x, A.T @ y + s
    step = solve(LP(A, b, c), "primal", x0=x, max_iter=1, scale=False).history[1]
    P = np.eye(5) - np.linalg.pinv(A * x) @ (A * x)
    assert (step.x - x) / step["alpha"] == pytest.approx(x * (P @ (1 - x * c / step["mu"])), abs=3e-4)

    step = solve(LP(A, b, c), "dual", y0=y, max_iter=1, scale=False).history[1]
    dy = np.linalg.solve(A / s**2 @ A.T, b / step["mu"] - A @ (1 / s))
    assert (step.y - y) / step["beta"] == pytest.approx(dy, abs=3e-4)


def test_a_step_shrinks_the_residual_by_its_length():
    lp = random_lp(20, 8)
    history = solve(lp, "primal-dual", x0=np.full(20, 0.1), s0=np.ones(20), max_iter=2).history
    residual, alpha = np.linalg.norm(history.column("x") @ lp.A.T - lp.b, axis=1), history.column("alpha")
    assert alpha[1] < 1
    assert residual[1:] == pytest.approx(residual[:-1] * (1 - alpha[1:]))


@pytest.mark.parametrize("options", [{"correctors": 0}, {"correctors": 3}, {"equal_steps": True}])
def test_options_change_the_path_but_not_the_answer(options):
    lp = random_lp(30, 10)
    usual, result = solve(lp, "mehrotra"), solve(lp, "mehrotra", **options)
    assert result.status == "optimal" and result.objective == pytest.approx(usual.objective)
    assert not np.allclose(result.history[2].x, usual.history[2].x)


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("primal", {"sigma": 1}, "sigma"),
        ("primal", {"x0": [1, 0]}, r"x0\[1\]"),
        ("dual", {"s0": [1]}, "s0"),
        ("mehrotra", {"correctors": -1}, "correctors"),
        ("primal-dual", {"system": "qr"}, "cholesky"),
    ],
)
def test_bad_options_are_named(method, options, message):
    with pytest.raises(ValueError, match=message):
        solve(LP([[1, 1]], [1], [2, 3]), method, **options)


@each_method
def test_a_semidefinite_program_is_sent_elsewhere(method):
    with pytest.raises(ValueError, match="interior-point"):
        solve(SDP([[0, 1], [1, 0]], [np.eye(2)], [1], sense="max"), method)


def test_netlib(test_data):
    paths = sorted((test_data / "netlib").glob("*.npz"))
    assert paths
    for path in paths:
        with np.load(path) as file:
            b, c, optimum = file["b"], file["c"], float(file["optimum"])
            A = sparse.coo_array((file["data"], (file["row"], file["col"])), shape=(b.size, c.size))
        result = solve(LP(A, b, c), "mehrotra")
        assert result.status == "optimal", path.stem
        assert result.objective == pytest.approx(optimum, rel=1e-6), path.stem


def test_mehrotras_sigma_is_the_cube_of_the_predicted_reduction():
    """The predictor is solved here from the complete Newton system."""
    problem = random_lp(12, 5)
    A, (first, second, *_) = problem.A.toarray(), solve(problem, "mehrotra", scale=False).history
    x, y, s, (m, n) = first.x, first.y, first["s"], A.shape
    K = np.block(
        [[A, np.zeros((m, m + n))], [np.zeros((n, n)), A.T, np.eye(n)], [np.diag(s), 0 * A.T, np.diag(x)]]
    )
    dx, _, ds = np.split(
        np.linalg.solve(K, np.r_[problem.b - A @ x, problem.c - A.T @ y - s, -x * s]), [n, n + m]
    )
    alpha, beta = (1 / max(1, np.max(-d / v)) for v, d in ((x, dx), (s, ds)))
    ratio = (x + alpha * dx) @ (s + beta * ds) / (x @ s)
    assert 0.05 < ratio < 0.9
    assert second["sigma"] == pytest.approx(ratio**3)
