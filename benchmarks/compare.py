"""Run SDPA files beside other solvers: python benchmarks/compare.py FOLDER_OR_FILE ... [options]

Every solve has its own process, and every solver its own default tolerance (SCS gets 1e-6) unless --tol sets
one for all. The columns:

solve    seconds without starting up and reading the file. CSDP, SDPA and DSDP read in compiled code, and
         their solve time is that of the whole process, less the reading time if they report one.
process  seconds for the whole process.
error    the largest of the relative gap and the infeasibilities, as the solver itself reports them.
off      the relative distance of the objective from the optimum in a reference.csv beside the file.
MB       the peak resident memory.

The peers are Debian's coinor-csdp, sdpa and dsdp, with libopenblas0-pthread, and scs from PyPI. They are told
to use the OpenBLAS kernels that NumPy picks, since an older OpenBLAS may not know the processor. Unix only.
"""

import argparse
import csv
import json
import math
import os
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

PROGRAMS = {"csdp": "csdp", "sdpa": "sdpa", "dsdp": "dsdp5"}
SOLVERS = ["eigsdp", "csdp", "sdpa", "scs", "dsdp"]
#: Problems that CSDP solves faster than this, in seconds, stay out of the mean.
LEAST_SECONDS = 0.3


@dataclass
class Outcome:
    """One solver on one problem."""

    status: str
    objective: float = math.nan
    iterations: float = math.nan
    error: float = math.nan
    solve: float = math.nan
    process: float = math.nan
    megabytes: float = math.nan


def run_eigsdp(path: Path, options: argparse.Namespace, clock: Callable[[], float]) -> Outcome:
    """Solve in this process."""
    import eigsdp

    problem = eigsdp.read_sdpa(path)
    started = clock()
    result = eigsdp.solve(problem, options.method, tol=options.tol)
    seconds = clock() - started
    error = max(result.gap, result.primal_infeasibility, result.dual_infeasibility)
    return Outcome(str(result.status), result.objective, len(result.history) - 1, error, seconds)


def run_scs(path: Path, options: argparse.Namespace, clock: Callable[[], float]) -> Outcome:
    """Solve min ⟨b, y⟩ with svec(𝒜*(y) − C) in the cone, in this process."""
    import numpy as np
    import scs
    from scipy import sparse

    import eigsdp

    problem = eigsdp.read_sdpa(path)
    blocks = sorted(problem.blocks, key=len)
    first, offset, size = np.zeros(problem.n, int), np.zeros(problem.n, int), 0
    for block in blocks:
        offset[block] = np.arange(block.size)
        lengths = block.size - offset[block]
        first[block] = size + np.cumsum(lengths) - lengths
        size += int(lengths.sum())
    C = problem.C.tocoo()
    listed = zip(problem.A.entries(), (np.full(C.nnz, problem.m), C.row, C.col, C.data), strict=True)
    which, row, col, value = map(np.concatenate, listed)
    which, row, col, value = (part[row <= col] for part in (which, row, col, value))
    place, value = first[row] + offset[col] - offset[row], np.where(row == col, 1, np.sqrt(2)) * value
    columns = sparse.csc_matrix((-value, (place, which)), (size, problem.m + 1))
    data = {"A": columns[:, :-1], "b": columns[:, -1].toarray().ravel(), "c": problem.b}
    cone = {"l": sum(b.size == 1 for b in blocks), "s": [b.size for b in blocks if b.size > 1]}
    started = clock()
    info = scs.solve(data, cone, eps_abs=options.tol or 1e-6, eps_rel=options.tol or 1e-6, verbose=False)[
        "info"
    ]
    error = max(
        info["gap"] / (1 + abs(info["pobj"])),
        info["res_pri"] / (1 + abs(data["b"]).max()),
        info["res_dual"] / (1 + abs(data["c"]).max()),
    )
    status = "inaccurate" if "inaccurate" in info["status"] else info["status"]
    return Outcome(status, info["pobj"], info["iter"], error, clock() - started)


def parse(solver: str, text: str, seconds: float) -> Outcome:
    """Read what a solver printed."""
    if solver not in PROGRAMS:
        return Outcome(**json.loads(text.splitlines()[-1]))

    def last(label: str) -> float:
        found = re.findall(label + r"\s*[:=]?\s*([-+]?\d[\d.]*(?:e[-+]?\d+)?)", text)
        return float(found[-1]) if found else math.nan

    def worst(*labels: str) -> float:
        return max(abs(last(label)) for label in labels)

    if solver == "csdp":
        words = {"Partial Success": "inaccurate", "is primal inf": "primal_infeasible"}
        words |= {"is dual inf": "dual_infeasible", "Success": "optimal"}
        status = next((status for word, status in words.items() if word in text), "failed")
        error = worst("primal infeasibility", "dual infeasibility", "Real Relative Gap", "XZ Relative Gap")
        return Outcome(status, last("Dual objective value"), last("Iter"), error, seconds)
    if solver == "sdpa":
        phase = re.search(r"phase.value\s*=\s*(\w+)", text)
        error, seconds = worst("relative gap", "p.feas.error", "d.feas.error"), seconds - last("read time")
        return Outcome(
            phase[1] if phase else "failed", last("objValPrimal"), last("Iteration"), error, seconds
        )
    steps = re.findall(r"^(\d+) +[-+]?\d\.\d+e", text, re.MULTILINE)
    status = "converged" if "DSDP Converged" in text else "failed"
    error = worst("Relative P - D Objective values", "P Infeasible", "D Infeasible")
    return Outcome(status, -last("DSDP Solution"), int(steps[-1]) if steps else math.nan, error, seconds)


def pass_tolerance(solver: str, tol: float, folder: Path) -> list[str]:
    """Give a compiled peer the tolerance, by a parameter file in its folder or by the arguments returned."""
    if solver == "csdp":
        (folder / "param.csdp").write_text(f"axtol={tol}\natytol={tol}\nobjtol={tol}\n")
    if solver == "sdpa":  # its defaults, but for the two tolerances
        values = [100, tol, 100, 2, -1e5, 1e5, 0.1, 0.2, 0.9, tol, *["NOPRINT"] * 3, "%+10.16e"]
        (folder / "param").write_text("".join(f"{value} \n" for value in values))
    return {"sdpa": ["-p", "param"], "dsdp": ["-gaptol", str(tol)]}.get(solver, [])


def measure(solver: str, path: Path, options: argparse.Namespace, environment: dict[str, str]) -> Outcome:
    """Run one solver on one file in a process of its own."""
    if solver in PROGRAMS:
        command = [PROGRAMS[solver], str(path)]
        if solver == "sdpa":
            command[1:] = [
                "-ds",
                str(path),
                "-o",
                "out",
                "-numThreads",
                str(options.threads or os.cpu_count()),
            ]
    else:
        command = [sys.executable, str(Path(__file__).resolve()), str(path), "--inside", solver]
        command += ["--method", options.method, *["--cpu"] * options.cpu]
        command += ["--tol", str(options.tol)] if options.tol else []
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+", errors="replace") as output:
        command += pass_tolerance(solver, options.tol, Path(folder)) if options.tol else []
        started, most = time.perf_counter(), math.ceil(options.time_limit) + 1
        limit = (lambda: resource.setrlimit(resource.RLIMIT_CPU, (most, most))) if options.cpu else None
        child = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, preexec_fn=limit)
        timer = threading.Timer(options.time_limit, child.kill)
        if not options.cpu:
            timer.start()
        try:
            _, code, usage = os.wait4(child.pid, 0)
        finally:
            timer.cancel()
        child.returncode, wall = os.waitstatus_to_exitcode(code), time.perf_counter() - started
        output.seek(0)
        text = output.read()
    seconds = usage.ru_utime + usage.ru_stime if options.cpu else wall
    if child.returncode < 0 and seconds >= 0.95 * options.time_limit:  # the clocks differ a little
        outcome = Outcome("time_limit")
    elif child.returncode < 0 or (child.returncode and solver not in PROGRAMS):
        outcome = Outcome("crashed")
    else:
        outcome = parse(solver, text, seconds)
    outcome.process = seconds
    outcome.megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return outcome


def kernels() -> dict[str, str]:
    """Return the setting for NumPy's OpenBLAS kernels.

    Another process asks, because a child's peak memory counts from the size of its parent.
    """
    script = "import numpy, threadpoolctl as t; print(t.threadpool_info()[0].get('architecture', ''))"
    name = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False).stdout
    return {"OPENBLAS_CORETYPE": name.strip()} if name.strip() else {}


def optimum(path: Path) -> float:
    """Return the optimum that a reference.csv beside the file gives, or NaN."""
    table = path.with_name("reference.csv")
    rows = csv.DictReader(table.read_text().splitlines()) if table.exists() else []
    return next((float(row["optimum"] or "nan") for row in rows if row["name"] == path.stem), math.nan)


def arguments() -> argparse.Namespace:
    """Read the command line."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path, help="SDPA files, or folders of *.dat-s files")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS[:4])
    parser.add_argument("--method", default="interior-point", help="eigsdp's method")
    parser.add_argument("--tol", type=float, help="one tolerance for all solvers")
    parser.add_argument("--skip", nargs="+", default=[], metavar="NAME", help="problems to leave out")
    parser.add_argument("--threads", type=int, help="by default, every solver is left to choose")
    parser.add_argument("--cpu", action="store_true", help="measure processor time, not time on the clock")
    parser.add_argument(
        "--time-limit", type=float, default=120, help="seconds for each run, of the kind measured"
    )
    parser.add_argument("--cache", type=Path, help="a JSON file that keeps the peers' results between runs")
    parser.add_argument("--inside", choices=["eigsdp", "scs"], help=argparse.SUPPRESS)
    options = parser.parse_args()
    for path in options.paths:
        if not path.exists():
            parser.error(f"there is no file or folder {path}")
    for solver in options.solvers:
        if solver in PROGRAMS and not options.inside and not shutil.which(PROGRAMS[solver]):
            parser.error(f"{PROGRAMS[solver]} is not installed; install it, or choose others with --solvers")
    return options


def main() -> None:
    """Print the table and the geometric mean."""
    options = arguments()
    if options.inside:
        run = run_eigsdp if options.inside == "eigsdp" else run_scs
        outcome = run(options.paths[0], options, time.process_time if options.cpu else time.perf_counter)
        print(json.dumps(asdict(outcome)))
        return
    files = [f.resolve() for p in options.paths for f in (sorted(p.glob("*.dat-s")) if p.is_dir() else [p])]
    settings = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"]
    ours = {name: value for name, value in os.environ.items() if name not in settings}
    ours |= dict.fromkeys(settings if options.threads else [], str(options.threads))
    theirs = kernels() | ours
    cache = json.loads(options.cache.read_text()) if options.cache and options.cache.exists() else {}
    ratios, unfinished = [], []
    print(
        f"{'problem':11}{'solver':8}{'status':18}{'solve':>8}{'process':>8}{'iter':>7}"
        f"{'objective':>16}{'error':>8}{'off':>8}{'MB':>7}"
    )
    for path in (file for file in files if file.stem not in options.skip):
        outcomes, best = {}, optimum(path)
        for solver in options.solvers:
            key = f"{solver} {path} {options.threads} {options.cpu} {options.time_limit} {options.tol}"
            if solver == "eigsdp":
                outcomes[solver] = measure(solver, path, options, ours)
            else:
                cache[key] = cache.get(key) or asdict(measure(solver, path, options, theirs))
                outcomes[solver] = Outcome(**cache[key])
                if options.cache:
                    options.cache.write_text(json.dumps(cache))
            o = outcomes[solver]
            off = abs(o.objective - best) / max(1, abs(best))
            line = (
                f"{o.solve:8.2f}{o.process:8.2f}{o.iterations:7.0f}"
                f"{o.objective:16.8g}{o.error:8.0e}{off:8.0e}{o.megabytes:7.0f}"
            )
            print(f"{path.stem:10} {solver:8}{o.status:18}{line.replace('nan', '  -')}", flush=True)
        if {"eigsdp", "csdp"} <= outcomes.keys() and outcomes["csdp"].process >= LEAST_SECONDS:
            ratio = outcomes["eigsdp"].solve / outcomes["csdp"].solve
            if math.isnan(ratio):
                unfinished.append(path.stem)
            else:
                ratios.append(ratio)
    if ratios:
        print(
            f"\nOur solve time over CSDP, on the {len(ratios)} problems that take CSDP {LEAST_SECONDS} s "
            f"or more: geometric mean {statistics.geometric_mean(ratios):.2f}, "
            f"from {min(ratios):.2f} to {max(ratios):.2f}."
        )
    if unfinished:
        print(f"Not in the mean, because one of the two did not finish: {', '.join(unfinished)}.")


if __name__ == "__main__":
    main()
