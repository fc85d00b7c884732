"""The low-rank method: write X = VV* with a thin V, improve V, and let φ(y) say when to stop.

The factorization is Burer and Monteiro's. The spectrum of C − 𝒜*(y) supplies what a local search over V
lacks: its top eigenvalue bounds the gap, and its top eigenvectors are the columns to add when V is too thin.
"""

from eigsdp.core import inputs
from eigsdp.core.method import Run, Settings
from eigsdp.core.problem import SDP
from eigsdp.spectral import objective
from eigsdp.spectral.low_rank.diagonal import diagonal, fixed_diagonal
from eigsdp.spectral.low_rank.general import general


def low_rank(
    problem: SDP, settings: Settings, *, rank: int | None = None, max_rank: int | None = None, seed: int = 0
) -> Run:
    """Solve a sparse SDP of fixed trace in memory proportional to n × rank plus the nonzeros.

    Parameters
    ----------
    rank : int, optional
        The number of columns of V at the start. By default it depends on the size of the problem.
    max_rank : int, optional
        The number beyond which V may not grow. With ``max_rank=rank`` the rank is fixed.
    seed : int
        Seeds the first V and the starting vectors of the Lanczos method.
    """
    rank = None if rank is None else inputs.count(rank, "rank", 1)
    max_rank = None if max_rank is None else inputs.count(max_rank, "max_rank", 1)
    seed = inputs.count(seed, "seed")
    if rank is not None and max_rank is not None and rank > max_rank:
        raise ValueError(f"rank = {rank} exceeds max_rank = {max_rank}")
    a = objective.fixed_trace(problem, "low-rank")
    if (rows := fixed_diagonal(problem)) is not None:
        return (yield from diagonal(problem, settings, rows, rank, max_rank, seed))
    return (yield from general(problem, settings, a, rank, max_rank, seed))


def has_diagonal_constraints(problem: SDP) -> bool:
    """Say whether the constraints just fix the diagonal of X, so that the method's fast path applies."""
    return fixed_diagonal(problem) is not None
