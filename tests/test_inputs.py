"""What readers type, for every method. Malformed data are in core/test_problem.py, and files in sdpa/."""

import copy
import signal

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from eigsdp import LP, SDP, examples, solve
from eigsdp.methods import METHODS
from tests.audit import LINEAR, NEED_A_TRACE

SEMIDEFINITE = [name for name in ["auto", *METHODS] if name not in LINEAR]
every_method = pytest.mark.parametrize("method", ["auto", *METHODS])
sdp_methods = pytest.mark.parametrize("method", SEMIDEFINITE)
general_methods = pytest.mark.parametrize(
    "method", [name for name in SEMIDEFINITE if name not in NEED_A_TRACE]
)
I2, E11, E22, E12 = np.eye(2), np.diag([1, 0]), np.diag([0, 1]), np.array([[0, 0.5], [0.5, 0]])
FORMATS = ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"]
SPARSE_TYPES = [f"{name}_{kind}" for name in FORMATS for kind in ("array", "matrix")]
FORMS = {
    "list": np.ndarray.tolist,
    "int8": np.int8,
    "float32": np.float32,
    "complex": np.complex128,
    "np.matrix": lambda M: M.view(np.matrix),
    **{name: getattr(sparse, name) for name in SPARSE_TYPES},
}


def same(first, second):
    return np.array_equal(*(M.toarray() if sparse.issparse(M) else M for M in (first, second)))


@pytest.mark.parametrize("form", FORMS)
def test_any_container_gives_the_same_problem_and_stays_unchanged(form):
    C, A = np.array([[100, 127], [127, -3]]), np.array([E11, E22])
    given = [FORMS[form](M) for M in (C, *A)]
    before = copy.deepcopy(given)
    problem = SDP(given[0], given[1:], np.array([[1], [4]]), "min")
    assert all(map(same, [problem.C, *problem.A], [C, *A]))
    assert problem.dtype == np.float64
    assert solve(problem).objective == approx(100 - 12 - 4 * 127)
    assert all(map(same, given, before))


@every_method
def test_a_3d_array_and_a_column_are_neither_changed_nor_shared(method):
    C, A, b, y0 = np.diag([1.0, 3]), np.array([I2]), np.array([[2.0]]), np.zeros(1)
    problem = SDP(C, A, b, "min")
    for array in (C, A, b):
        array[...] = np.nan
    y0.flags.writeable = False
    result = solve(problem, method, y0=y0)
    assert (result.status, result.objective) == ("optimal", approx(2, rel=1e-3))


@every_method
@pytest.mark.parametrize("sense", ["min", "max"])
def test_order_one(method, sense):
    result = solve(SDP([[3]], [[[2]]], [4], sense), method)
    assert result.status == "optimal"
    assert (result.objective, result.X[0, 0], result.y[0]) == approx((6, 2, 1.5), rel=1e-3)


@sdp_methods
def test_complex_data_have_no_stray_factor_two(method):
    result = solve(SDP([[0, 1j], [-1j, 0]], [I2], [1], "max"), method)
    assert result.status == "optimal"
    assert (result.objective, *result.y) == approx((1, 1), rel=1e-4)
    assert result.X == approx(np.array([[1, 1j], [-1j, 1]]) / 2, abs=1e-2)


@every_method
@pytest.mark.parametrize(
    ("A", "b", "optimum"),
    [([E11, 2 * E11, E22], [1, 2, 2], 7), ([0 * I2, I2], [0, 1], 1), ([], [], 0), ([0 * I2], [0], 0)],
)
def test_redundant_and_absent_constraints(method, A, b, optimum):
    result = solve(SDP(np.diag([1, 3]), A, b, "min"), method)
    assert result.objective == approx(optimum, abs=1e-3)
    assert result.status == "optimal" or (method == "newton-simple" and "is double" in result.message)
    assert result.y.shape == (len(b),)


@every_method
@pytest.mark.parametrize("sense", ["min", "max"])
@pytest.mark.parametrize(
    ("A", "b"), [([E11, 2 * E11], [1, 3]), ([0 * I2], [1]), ([I2], [-1]), ([I2, E11], [0, 1])]
)
def test_plain_contradictions(method, sense, A, b):
    problem = SDP(0 * I2, A, b, sense)
    result = solve(problem, method)
    assert result.status == "primal_infeasible"
    y = problem.sign * result.certificate
    assert y @ b == approx(-1)
    assert np.linalg.eigvalsh(np.tensordot(y, A, 1))[0] > -1e-9


@every_method
@pytest.mark.parametrize(("A", "b"), [([E11], [1]), ([], [])])
def test_an_unbounded_objective(method, A, b):
    result = solve(SDP(np.diag([1, -2]), A, b, "min"), method)
    assert (result.status, result.objective) == ("dual_infeasible", -np.inf)
    assert result.certificate == approx(E22 / 2, abs=1e-6)


@general_methods
def test_a_ray_that_no_coordinate_shows(method):
    A = [np.diag([1, -1, 0]), np.diag([0, 1, -1])]
    result = solve(SDP([[1, 2, 0], [2, 0, -1], [0, -1, 1]], A, [1, 2], "max"), method)
    assert result.status == "dual_infeasible"
    assert np.tensordot(A, result.certificate) == approx(0, abs=1e-8)


@general_methods
def test_ill_posed_problems_get_the_value_or_a_doubt(method):
    doubts = ("inaccurate", "stalled", "iteration_limit")
    unattained = solve(SDP(E11, [E12], [3], "min"), method, max_iter=60)
    assert unattained.status in doubts or (unattained.status, unattained.objective) == (
        "optimal",
        approx(0, abs=1e-4),
    )
    # The primal value is 1 and the dual value 0.
    A = [np.diag([0, 1, 0]), [[1, 0, 0], [0, 0, 1], [0, 1, 0]]]
    assert solve(SDP(np.diag([1, 0, 0]), A, [0, 1], "min"), method, max_iter=60).status in doubts


@every_method
@pytest.mark.parametrize("factor", [1e-8, 1e8])
@pytest.mark.parametrize("scaled", ["C", "b", "one constraint"])
def test_units_do_not_matter(method, scaled, factor):
    if method in LINEAR:
        C, A, b, optimum = np.diag([1, 2, 4]), [np.eye(3), np.diag([1, -1, 0])], np.array([3, 1]), -4
        C = -C
    else:
        known = examples.planted(5, 3, seed=1)
        C, A, b, optimum = known.problem.C, list(known.problem.A), known.problem.b, known.optimum
    if scaled == "one constraint":
        A[1], b = factor * A[1], b * np.where(np.arange(len(b)) == 1, factor, 1)
    else:
        C, b, optimum = (
            (factor * C, b, factor * optimum) if scaled == "C" else (C, factor * b, factor * optimum)
        )
    result = solve(SDP(C, A, b, "max"), method, tol=1e-5)
    assert (result.status, result.objective) == ("optimal", approx(optimum, rel=1e-4, abs=0))


@pytest.mark.parametrize("method", LINEAR)
def test_a_method_that_does_not_apply_names_one_that_does(method):
    with pytest.raises(ValueError, match=r"linear programs.*interior-point"):
        solve(SDP(I2, [E12], [1], "min"), method)


@pytest.mark.parametrize("method", [name for name in SEMIDEFINITE if name not in ("auto", "low-rank")])
def test_dense_work_that_cannot_fit_is_refused_with_a_way_out(method, monkeypatch):
    problem = examples.path(3000)
    monkeypatch.setenv("EIGSDP_MEMORY_GB", "0.002")
    with pytest.raises(ValueError, match=r"needs about .* of memory.*low-rank"):
        solve(problem, method, max_iter=0)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: LP(I2, [1, np.inf], [1, 1]), r"b\[1\] is inf.*drop that constraint and its slack"),
        (lambda: SDP(I2, [I2], [-np.inf], "min"), r"b\[0\] is -inf.*drop that constraint and its slack"),
        (lambda: LP(I2, [1, 1], [np.inf, 1]), r"c\[0\] is inf.*drop it and its column"),
        (lambda: LP(I2, [1, np.nan], [1, 1]), r"b\[1\] is nan; every entry must be finite$"),
    ],
)
def test_infinity_is_refused_with_what_to_do_instead(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_an_order_that_cannot_fit_is_refused():
    with pytest.raises(ValueError, match="needs about"):
        SDP(sparse.coo_array((2 * 10**9, 2 * 10**9)), [], [], "min")


@every_method
@pytest.mark.parametrize(
    ("limit", "status"),
    [
        ({"max_iter": 0}, "iteration_limit"),
        ({"time_limit": 0}, "time_limit"),
        ({"callback": lambda step: signal.raise_signal(signal.SIGINT)}, "stopped"),
    ],
)
def test_an_early_end_returns_a_point(method, limit, status):
    problem = (
        LP([[1, 1, 1], [1, -1, 0]], [3, 1], [1, 2, 4]) if method in LINEAR else examples.planted(8, 6).problem
    )
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = solve(problem, method, **limit)
    finally:
        signal.signal(signal.SIGINT, before)
    assert (result.status, result.iterations) == (status, 0)
    assert result.objective == approx(problem.b @ result.y)
    assert np.isfinite(result.X).all()
