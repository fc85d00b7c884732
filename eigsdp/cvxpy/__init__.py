"""The book's methods as a solver for CVXPY: ``problem.solve(solver=EIGSDP(method="bundle", tol=1e-6))``."""

try:
    import cvxpy  # noqa: F401
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        'This needs CVXPY. In your copy of the book\'s repository, run: pip install ".[cvxpy]"',
        name=error.name,
    ) from error

from eigsdp.cvxpy.solver import EIGSDP

__all__ = ["EIGSDP"]
