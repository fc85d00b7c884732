"""Time and peak memory of `low-rank` on max-cut, for random graphs with three edges a node.

    python benchmarks/scaling.py 10000 100000

Each size runs in a fresh process. The seconds are those on the clock for `solve`, final check included; the
memory is the peak resident size of the whole process. It needs Linux or macOS.
"""

import argparse
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from time import perf_counter

from eigsdp import examples, solve


def measure(nodes: int, tol: float) -> str:
    """Solve one problem, and return its row of the table."""
    problem = examples.max_cut(examples.random_graph(nodes, 3 * nodes))
    started = perf_counter()
    result = solve(problem, method="low-rank", tol=tol)
    seconds = perf_counter() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return (
        f"| {nodes:,} | {3 * nodes:,} | {result.status} | {result.gap:.1e} | {result.factor.shape[1]} "
        f"| {seconds:.1f} | {peak / 1e6:.0f} |"
    )


def main() -> None:
    """Print a Markdown table with a row for each size."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("nodes", type=int, nargs="+", help="numbers of nodes")
    parser.add_argument("--tol", type=float, default=1e-3, help="the gap to reach (default: %(default)g)")
    arguments = parser.parse_args()
    print("| Nodes | Edges | Status | Gap | Rank | Seconds | Peak MB |\n|---|---|---|---|---|---|---|")
    for nodes in arguments.nodes:
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            print(fresh.submit(measure, nodes, arguments.tol).result(), flush=True)


if __name__ == "__main__":
    main()
