"""`solve` and `iterate`: check the arguments, pick the method, and hand both to the driver."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import starmap
from time import perf_counter
from typing import Any

from eigsdp.auto import plan, working_problems
from eigsdp.core import inputs
from eigsdp.core.history import Step
from eigsdp.core.linear import LP
from eigsdp.core.method import Settings
from eigsdp.core.presolve import Presolved
from eigsdp.core.problem import SDP
from eigsdp.core.result import Result
from eigsdp.driver import Attempt, Driver, Limits, working
from eigsdp.methods import METHODS
from eigsdp.progress import report


def solve(
    problem: SDP | LP,
    method: str = "auto",
    *,
    tol: float | None = None,
    max_iter: int | None = None,
    time_limit: float | None = None,
    y0: Any = None,
    callback: Callable[[Step], Any] | None = None,
    progress: bool = False,
    scale: bool = True,
    trace_bound: float | None = None,
    **options: Any,
) -> Result:
    """Solve a problem and its dual.

    Parameters
    ----------
    problem : SDP or LP
    method : str
        The name of a method, or ``"auto"`` for the best one that applies. If that is "low-rank" and it does
        not converge, "interior-point" takes over.
    tol : float, optional
        The relative gap and infeasibilities that count as optimal. The default depends on the method.
    max_iter : int, optional
        The default depends on the method.
    time_limit : float, optional
        In seconds. The clock is read between iterations.
    y0 : vector, optional
        The starting point.
    callback : callable, optional
        Called with each `Step`. It stops the run by returning True.
    progress : bool
        Print a line for each step on standard error.
    scale : bool
        Rescale data that are very large, small or lopsided. Results are in the caller's units either way.
    trace_bound : float, optional
        A number above the trace of some optimal X. Where the constraints leave the trace free, an eigenvalue
        method otherwise has to find one by trial. The result is still checked against the problem as given.
    **options
        The method's own options.

    Returns
    -------
    Result
        A run that ends early, also by Ctrl-C, returns its best point; read `status` before you use it.

    Examples
    --------
    >>> problem = SDP([[2, 1], [1, 2]], [[[1, 0], [0, 1]]], [1], sense="max")
    >>> result = solve(problem)
    >>> result.status, round(result.objective, 5)
    ('optimal', 3.0)
    """
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function of one step, not {callback!r}")
    driver = _driver(problem, method, tol, max_iter, time_limit, y0, scale, trace_bound, options)
    try:
        for step in driver.steps(callback):
            if progress:
                report(step)
    except KeyboardInterrupt:
        pass  # the driver holds the best point so far
    return replace(driver.result(), problem=problem)


def iterate(
    problem: SDP | LP,
    method: str = "auto",
    *,
    tol: float | None = None,
    max_iter: int | None = None,
    time_limit: float | None = None,
    y0: Any = None,
    scale: bool = True,
    trace_bound: float | None = None,
    **options: Any,
) -> Iterator[Step]:
    """Yield each `Step` of a run. The arguments are those of `solve`, less `callback` and `progress`.

    Examples
    --------
    >>> from eigsdp.examples import path
    >>> for step in iterate(path(3), method="newton"):
    ...     print(step.iteration, round(step.objective, 4))
    0 4.2426
    1 4.0
    """
    return _driver(problem, method, tol, max_iter, time_limit, y0, scale, trace_bound, options).steps()


@working()
def _driver(
    problem: SDP | LP,
    method: str,
    tol: float | None,
    max_iter: int | None,
    time_limit: float | None,
    y0: Any,
    scale: bool,
    trace_bound: float | None,
    options: dict[str, Any],
) -> Driver:
    started = perf_counter()
    if isinstance(problem, LP):
        problem = problem.sdp
    if not isinstance(problem, SDP):
        raise TypeError(
            f"problem must be an SDP or LP, not {type(problem).__name__}; for a file, use read_sdpa"
        )
    tol = None if tol is None else inputs.positive(tol, "tol")
    names = plan(problem, tol) if inputs.choice(method, "method", ["auto", *METHODS]) == "auto" else [method]
    names = _accepting(names, options)
    limits = Limits(
        tol or METHODS[names[0]].tol,
        None if max_iter is None else inputs.count(max_iter, "max_iter"),
        None if time_limit is None else inputs.positive(time_limit, "time_limit", or_zero=True),
    )
    if trace_bound is not None:
        trace_bound = inputs.positive(trace_bound, "trace_bound")
    if y0 is not None:
        y0 = inputs.vector(y0, "y0", problem.m, "one for each constraint")

    def attempt(name: str, presolved: Presolved, remark: str) -> Attempt:
        floor = min(1.0, problem.units.objective) / presolved.objective_unit
        settings = Settings(limits.tol, None if y0 is None else presolved.working_y(y0), floor)
        start = partial(METHODS[name].load(), presolved.problem, settings, **options)
        return Attempt(name, METHODS[name], presolved, start, remark)

    # A trace bound, and a start for X or S, mean what they do only while all of X has one unit.
    own_start = any(options.get(name) is not None for name in ("x0", "s0", "X0"))
    each_variable = scale and trace_bound is None and not own_start
    forms = working_problems(problem, names, scale, trace_bound, each_variable)
    return Driver(problem, starmap(attempt, forms), limits, started)


def _accepting(names: list[str], options: dict[str, Any]) -> list[str]:
    """Return those of the methods that take all the options."""
    if accepting := [name for name in names if set(options) <= set(METHODS[name].options())]:
        return accepting
    own = METHODS[names[0]].options()
    unknown = next(name for name in options if name not in own)
    valid = ["tol", "max_iter", "time_limit", "y0", "callback", "progress", "scale", "trace_bound", *own]
    raise TypeError(f"method {names[0]!r} has no option {unknown!r}; it takes {', '.join(valid)}")
