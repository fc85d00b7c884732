import numpy as np
import pytest
from scipy import linalg, sparse

from eigsdp import lmi, solve


def test_the_least_solution_of_a_lyapunov_inequality_solves_the_equation():
    A = np.array([[-1.0, 4], [0, -2]])
    P = np.array([[0, 1], [1, 2]])  # which unknown each entry is
    result = solve(lmi([1, 0, 1], lambda y: [-(A.T @ y[P] + y[P] @ A) - np.eye(2)]))
    assert result.y[P] == pytest.approx(linalg.solve_continuous_lyapunov(A.T, -np.eye(2)), abs=1e-5)


def test_blocks_may_be_complex_sparse_vectors_or_numbers():
    M = np.array([[1, 2j], [-2j, 1]])
    problem = lmi(
        [1, 1, 1], lambda y: [y[0] * np.eye(2) - M, (y[1] - 5) * sparse.eye_array(3), y - 1, y[2] - 2]
    )
    assert solve(problem).y == pytest.approx([3, 5, 2], abs=1e-5)


@pytest.mark.parametrize(
    ("blocks", "error", "message"),
    [
        (lambda y: [y[0] * y[1]], ValueError, "affine"),
        (lambda y: [abs(y)], ValueError, "affine"),
        (lambda y: np.diag(y), TypeError, r"return \[M\]"),
        (lambda y: [y, [[1, y[0]], [0, 1]]], ValueError, r"blocks\(y\)\[1\] is not symmetric"),
    ],
)
def test_a_mistake_is_named(blocks, error, message):
    with pytest.raises(error, match=message):
        lmi([1, 1], blocks)
