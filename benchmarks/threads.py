"""Time each method with no thread settings and on one thread: python benchmarks/threads.py [METHOD ...]

Each figure is the least of three solves on the clock, each in a fresh process. Nothing else should be
running.
"""

import os
import subprocess
import sys
from time import perf_counter

from eigsdp import LP, SDP, examples, solve

SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
#: The method, the number of variables or nodes, and a limit on the iterations.
CASES = [
    *((method, 1200, None) for method in ("primal-dual", "mehrotra", "primal", "dual")),
    *(("interior-point", nodes, None) for nodes in (100, 250, 800)),
    ("newton-simple", 300, 30),
    ("newton", 100, 30),
    ("subspace", 200, 20),
    ("bundle", 250, 60),
    ("overton", 100, 40),
    ("second-order", 200, None),
    ("low-rank", 30_000, 14),
]


def problem_for(method: str, size: int) -> LP | SDP:
    """Return a dense linear program, or max-cut on a graph with three edges a node."""
    if method in ("primal-dual", "mehrotra", "primal", "dual"):
        return examples.random_lp(size, size // 3)
    return examples.max_cut(examples.random_graph(size, 3 * size))


def seconds(case: int, settings: dict[str, str]) -> float:
    """Time one case in a process of its own."""
    environment = {name: value for name, value in os.environ.items() if name not in SETTINGS} | settings
    return float(subprocess.check_output([sys.executable, __file__, "--inside", str(case)], env=environment))


def main() -> None:
    """Print a Markdown table."""
    if sys.argv[1:2] == ["--inside"]:
        method, size, limit = CASES[int(sys.argv[2])]
        problem, started = problem_for(method, size), perf_counter()
        solve(problem, method, max_iter=limit)
        print(perf_counter() - started)
        return
    print("| Method | Size | No settings, s | One thread, s | Ratio |\n|---|--:|--:|--:|--:|")
    for case, (method, size, _) in enumerate(CASES):
        if method in sys.argv[1:] or not sys.argv[1:]:
            pairs = [(seconds(case, {}), seconds(case, dict.fromkeys(SETTINGS, "1"))) for _ in range(3)]
            free, one = map(min, zip(*pairs, strict=True))
            print(f"| `{method}` | {size:,} | {free:.2f} | {one:.2f} | {free / one:.2f} |", flush=True)


if __name__ == "__main__":
    main()
