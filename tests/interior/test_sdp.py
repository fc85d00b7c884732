import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import block_diag

import eigsdp
from eigsdp import SDP
from eigsdp.linalg.hermitian import svec

DIRECTIONS = ["XS", "AHO", "NT"]
E11, E22, E12 = np.diag([1.0, 0]), np.diag([0, 1.0]), np.array([[0, 0.5], [0.5, 0]])


def solve(problem, **options):
    return eigsdp.solve(problem, "interior-point", **options)


def planted(seed, orders, m, complex_entries=False):
    """Return a problem that is built around a complementary pair, and its optimum."""
    rng = np.random.default_rng(seed)

    def hermitian(p):
        M = rng.standard_normal((p, p)) + (1j * rng.standard_normal((p, p)) if complex_entries else 0)
        return M + M.conj().T

    Q = block_diag(*(np.linalg.eigh(hermitian(p))[1] for p in orders))
    sizes, in_X = rng.uniform(0.5, 2, len(Q)), np.arange(len(Q)) % 2 == 0
    X, S = (Q * sizes * in_X) @ Q.conj().T, (Q * sizes * ~in_X) @ Q.conj().T
    A = np.array([np.eye(len(Q))] + [block_diag(*map(hermitian, orders)) for _ in range(m - 1)])
    b, y = np.einsum("kij,ji->k", A, X).real, rng.standard_normal(m)
    C = np.tensordot(y, A, 1) + S
    order = rng.permutation(len(Q))  # hides the blocks
    return SDP(C[order][:, order], A[:, order][:, :, order], b, "min"), b @ y


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("complex_entries", [False, True])
@pytest.mark.parametrize("orders", [[7], [1, 1, 1, 2, 2, 2, 5, 5, 34], [1] * 12, [104]])
def test_planted_optimum(direction, complex_entries, orders):
    problem, optimum = planted(0, orders, 6, complex_entries)
    result = solve(problem, direction=direction)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, rel=1e-6, abs=1e-6)
    assert np.linalg.eigvalsh(result.X)[0] > -1e-9
    assert problem.A(result.X) == pytest.approx(problem.b, abs=1e-4)


def test_scs_agrees():
    scs = pytest.importorskip("scs")
    problem = planted(1, [9], 12)[0]
    problem = SDP(np.diag(np.arange(9.0)), problem.A, problem.b, "min")
    columns = sparse.csc_matrix(np.array([svec(A.toarray()) for A in problem.A]).T)
    data = {"A": columns, "b": svec(problem.C.toarray()), "c": -problem.b}
    info = scs.solve(data, {"s": [9]}, eps_abs=1e-9, eps_rel=1e-9, verbose=False)["info"]
    assert solve(problem).objective == pytest.approx(-info["pobj"], rel=1e-6)


@pytest.mark.parametrize("name", ["control2", "gpp100", "mcp124-1", "qap5", "theta1", "truss2", "arch0"])
def test_sdplib(sdplib, name):
    problem, row = sdplib(name)
    result = solve(problem)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(float(row["optimum"]), rel=float(row["tolerance"]))


def test_gives_up_early_and_says_so(sdplib):
    problem, row = sdplib("hinf1")
    result = solve(problem)
    assert result.status == "inaccurate"
    assert len(result.history) < 70
    assert result.objective == pytest.approx(float(row["optimum"]), rel=float(row["tolerance"]))


@pytest.mark.parametrize("name", ["infp1", "infd1"])
def test_sdplib_infeasible(sdplib, name):
    problem, row = sdplib(name)
    assert solve(problem).status == row["status"]


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize(
    ("C", "A", "b", "optimum"),
    [
        ([[3]], [[[2]]], [4], 6),
        ([[2, 1], [1, 2]], [], [], 0),
        ([[2, 1], [1, 2]], [E11 - E22], [0], 0),
        (np.zeros((2, 2)), [E12], [1], 0),
        (np.zeros((2, 2)), [], [], 0),
        ([[0, 1j], [-1j, 0]], [np.eye(2)], [1], -1),
        (E22 + E12, [E11, 2 * E11], [1, 2], -0.25),
    ],
)
def test_edge_cases(C, A, b, optimum, direction):
    result = solve(SDP(C, A, b, "min"), direction=direction)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, abs=1e-6)


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize(
    ("C", "A", "b", "status"),
    [
        (np.eye(2), [E11], [-1], "primal_infeasible"),
        (np.eye(2), [E11, E22, E12], [1, 1, 2], "primal_infeasible"),
        (np.zeros((2, 2)), [E11, E22, E12], [1, 1, 2], "primal_infeasible"),
        (-E22, [E11], [1], "dual_infeasible"),
        (-E12, [E11 - E22], [0], "dual_infeasible"),
        ([[1, 2], [2, 1]], [], [], "dual_infeasible"),
    ],
)
def test_infeasible(C, A, b, status, direction):
    assert solve(SDP(C, A, b, "min"), direction=direction).status == status


def test_an_optimum_that_is_not_attained():
    result = solve(SDP(E11, [E12], [3], "min"))
    assert result.status in ("optimal", "inaccurate")
    assert result.objective == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize("factor", [1e-8, 1e8])
def test_units_do_not_matter(factor):
    problem, optimum = planted(2, [6, 3], 8)
    for C, b in [(factor * problem.C, problem.b), (problem.C, factor * problem.b)]:
        assert solve(SDP(C, problem.A, b, "min")).objective == pytest.approx(factor * optimum, rel=1e-6)


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_fixed_sigma_from_a_feasible_start(direction):
    problem = SDP([[2, 1], [1, 1]], [np.eye(2)], [1], "max")
    X0 = np.array([[0.2, -0.1], [-0.1, 0.8]])
    history = solve(problem, direction=direction, sigma=0.5, X0=X0, y0=[4], scale=False).history
    assert np.allclose(history[0].X, X0)
    for step in history:
        assert np.trace(step.X) == pytest.approx(1)
        assert np.allclose(step.details["S"], problem.slack(step.y).toarray())
    assert history[9].details["mu"] == pytest.approx(history[8].details["mu"] / 2)

    centred = solve(problem, direction=direction, sigma=1, X0=X0, y0=[4], scale=False).history[-1]
    assert np.allclose(centred.X @ centred.details["S"], centred.details["mu"] * np.eye(2), atol=1e-8)


def test_the_corrector_saves_steps():
    problem = planted(3, [10], 12)[0]
    plain, corrected = solve(problem, corrector=False), solve(problem)
    assert plain.status == corrected.status == "optimal"
    assert len(corrected.history) < len(plain.history)


def test_an_infeasible_y0_is_the_start():
    problem, optimum = planted(4, [5], 3)
    result = solve(problem, y0=[50, -20, 7])
    assert result.history[0].y == pytest.approx([50, -20, 7])
    assert result.objective == pytest.approx(optimum, rel=1e-6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"direction": "XZ"}, "AHO"),
        ({"sigma": 2}, "between 0 and 1"),
        ({"X0": np.eye(3)}, "shape"),
        ({"X0": -np.eye(2)}, "positive definite"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        solve(SDP(E12, [np.eye(2)], [1], "max"), **options)


def test_refuses_what_does_not_fit(monkeypatch):
    n = 3000
    problem = SDP(sparse.eye_array(n, k=1) + sparse.eye_array(n, k=-1), [sparse.eye_array(n)], [1], "max")
    monkeypatch.setenv("EIGSDP_MEMORY_GB", "0.5")
    with pytest.raises(ValueError, match=r"order 3,000.*[MG]B"):
        solve(problem)


def test_a_solution_far_larger_than_the_data():
    # X₁₁ = 1e-6 and X₁₂ = 1 need X₂₂ = 1e6, which no datum suggests.
    result = solve(SDP(E22, [E11, E12], [1e-6, 1], "min"))
    assert result.objective == pytest.approx(1e6, rel=1e-5)


def test_the_corrector_has_the_second_order_term():
    """With X S = I and a feasible start, one step of the XS direction can be written out in full."""
    rng = np.random.default_rng(0)
    A = np.array([np.eye(4), *(M + M.T for M in rng.standard_normal((3, 4, 4)))])
    I, y0 = np.eye(4), np.array([1.0, 0, 0, 0])
    b = np.einsum("kii->k", A)
    C = np.diag([0.5, -1, 0, -3])
    S = I - C

    def step(R):
        """Solve 𝒜(ΔX) = 0 and ΔX + sym(ΔS S⁻¹) = sym(R S⁻¹), with ΔS = 𝒜*(Δy), at X = I."""
        inverse = np.linalg.inv(S)
        dy = np.linalg.solve(
            np.einsum("iab,jbc,ca->ij", A, A, inverse), np.einsum("iab,ba->i", A, R @ inverse)
        )
        dS = np.tensordot(dy, A, 1)
        dX = (R - dS) @ inverse
        return (dX + dX.T) / 2, dS

    first = solve(SDP(C, A, b, "max"), X0=I, y0=y0, scale=False, max_iter=1).history[1]
    dX, dS = step(-S)
    target = first["sigma"] * np.trace(S) / 4 * I - S
    moved = (first.X - I) / first["alpha"]
    assert moved == pytest.approx(step(target - dX @ dS)[0], abs=1e-8)
    assert abs(moved - step(target)[0]).max() > 1e-2
