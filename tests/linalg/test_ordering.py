import numpy as np
import pytest
from scipy import sparse

from eigsdp.linalg.cholesky import DenseCholesky, SparseCholesky
from eigsdp.linalg.ordering import factor_pattern, minimum_degree


def definite(m=60):
    rng = np.random.default_rng(0)
    B = rng.random((m, m)) * (rng.random((m, m)) < 0.04)
    return np.diag(1 + (B + B.T).sum(axis=0)) - B - B.T


def test_the_pattern_is_that_of_the_numerical_factor():
    K = definite()
    for order in (np.arange(60), minimum_degree(K), np.random.default_rng(1).permutation(60)):
        L = np.linalg.cholesky(K[order][:, order])
        assert np.array_equal(factor_pattern(K, order).toarray(), L != 0)


def test_minimum_degree_leaves_a_tree_without_fill():
    rng, K = np.random.default_rng(0), np.eye(50)
    for child in range(1, 50):
        K[child, rng.integers(child)] = 1
    assert factor_pattern(K, minimum_degree(K)).nnz == 99 < factor_pattern(K).nnz


def test_superlu_keeps_an_ordering_about_as_good_as_ours():
    K, cholesky = definite(200), SparseCholesky()
    for _ in range(2):
        cholesky.factor(sparse.csr_array(K))
        assert cholesky.nonzeros == factor_pattern(K, cholesky.order).nnz
        assert np.allclose(K @ cholesky.solve(np.arange(200.0)), np.arange(200))
    assert cholesky.nonzeros == pytest.approx(factor_pattern(K, minimum_degree(K)).nnz, rel=0.1)


@pytest.mark.parametrize("kind", [DenseCholesky, SparseCholesky])
def test_a_singular_matrix_is_shifted_and_an_indefinite_one_refused(kind):
    cholesky = kind()
    cholesky.factor(sparse.csr_array(np.ones((2, 2))))
    assert 0 < cholesky.shift < 1e-13 and cholesky.solve(np.ones(2)).sum() == pytest.approx(1)
    with pytest.raises(np.linalg.LinAlgError, match="not positive definite"):
        cholesky.factor(sparse.csr_array([[1.0, 2], [2, 1]]))


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="square"):
        minimum_degree(np.ones((2, 3)))
    with pytest.raises(ValueError, match="once"):
        factor_pattern(np.eye(3), [0, 1, 1])
