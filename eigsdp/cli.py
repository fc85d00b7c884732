"""The command line: solve a file in SDPA sparse format."""

import argparse
import json
import math
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from eigsdp import __version__
from eigsdp.api import solve
from eigsdp.core.result import Result, Status
from eigsdp.methods import METHODS
from eigsdp.sdpa.reader import read_sdpa

SETTLED = (Status.OPTIMAL, Status.PRIMAL_INFEASIBLE, Status.DUAL_INFEASIBLE)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see eigsdp --help)")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="eigsdp",
        description="Solve max <F0,X> subject to <Fi,X> = ci and X positive semidefinite. This is the primal "
        "problem here, as in CSDP. SDPA and SDPLIB call it the dual: their 'primal' and 'dual' are swapped.",
        epilog="Exit code: 0 if optimal or proven infeasible, 1 for any other status, 2 for bad input.",
        allow_abbrev=False,
    )
    parser.add_argument("file", help="a problem in SDPA sparse format (.dat-s), gzipped or not")
    parser.add_argument("--method", default="auto", help=f"auto (the default), {', '.join(METHODS)}")
    parser.add_argument("--tol", type=float, help="the relative gap and infeasibility that count as optimal")
    parser.add_argument("--max-iter", type=int, metavar="K", help="stop after K iterations")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="stop after this long")
    parser.add_argument("--trace-bound", type=float, metavar="T", help="a bound on the trace of an optimal X")
    parser.add_argument("--progress", action="store_true", help="print each iteration on standard error")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--version", action="version", version=f"eigsdp {__version__}")
    return parser


def _as_json(result: Result) -> str:
    figures = (
        "objective",
        "primal_objective",
        "gap",
        "primal_infeasibility",
        "dual_infeasibility",
        "seconds",
    )
    record = {name: getattr(result, name) for name in ("status", "method", "iterations", "message")}
    for name in figures:  # JSON has no infinity
        record[name] = value if math.isfinite(value := getattr(result, name)) else None
    return json.dumps(record)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit code."""
    try:
        arguments = vars(_parser().parse_args(argv))
        path, as_json = arguments.pop("file"), arguments.pop("json")
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as remarks:
            problem = read_sdpa(path)
        result = solve(problem, **arguments)
    except OSError as error:
        return _fail(f"cannot read {error.filename}: {error.strerror}")
    except ValueError as error:
        return _fail(str(error))
    except KeyboardInterrupt:
        return _fail("interrupted before there was a point to report", code=1)
    for remark in remarks:
        _say(f"warning: {remark.message}")
    text = _as_json(result) if as_json else str(result)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding))
    return 0 if result.status in SETTLED else 1


def _fail(message: str, code: int = 2) -> int:
    _say(message)
    return code


def _say(message: str) -> None:
    print("eigsdp:", *message.splitlines(), file=sys.stderr)
