import json
import re

import pytest

from eigsdp.cli import main

TRIANGLE = "3\n1\n3\n1 1 1\n0 1 1 2 -1\n0 1 1 3 -2\n0 1 2 3 -1\n1 1 1 1 1\n2 1 2 2 1\n3 1 3 3 1\n"


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *flags):
        (tmp_path / "p.dat-s").write_text(text, "utf-8")
        return main([str(tmp_path / "p.dat-s"), *flags]), *capsys.readouterr()

    return run


def test_json_reports_the_optimum(run):
    code, out, _ = run(TRIANGLE, "--json", "--method", "newton", "--tol", "1e-8")
    record = json.loads(out)
    assert (code, record["status"], record["method"]) == (0, "optimal", "newton")
    assert record["objective"] == pytest.approx(4.5)
    assert record["iterations"] > 0


def test_proven_infeasibility_exits_0_and_a_limit_exits_1(run):
    code, out, _ = run("1\n1\n1\n-1\n1 1 1 1 1\n", "--json")
    assert (code, json.loads(out)["status"], json.loads(out)["objective"]) == (0, "primal_infeasible", None)
    code, out, _ = run(TRIANGLE, "--max-iter", "0")
    assert code == 1
    assert "iteration_limit" in out


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (TRIANGLE + "1 1 1\n", [], "line 11"),
        (TRIANGLE, ["--method", "simplex"], "method must be one of"),
        (TRIANGLE, ["--tol", "small"], "--tol"),
        (TRIANGLE, ["--tol", "-1"], "tol must be"),
    ],
)
def test_bad_input_exits_2_with_one_line(run, text, flags, cause):
    code, out, err = run(text, *flags)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_a_missing_file_is_named(tmp_path, capsys):
    assert main([str(tmp_path / "absent.dat-s")]) == 2
    assert "absent.dat-s" in capsys.readouterr().err


@pytest.mark.filterwarnings("error")
def test_an_integer_section_gives_one_line_of_warning(run):
    code, out, err = run(TRIANGLE + "*INTEGER\n*1\n", "--json")
    assert (code, json.loads(out)["objective"]) == (0, pytest.approx(4.5))
    assert re.fullmatch(r"eigsdp: warning: .*p\.dat-s: the section \*INTEGER .* relaxation.*\n", err)
    assert run(TRIANGLE)[2] == ""


def test_the_help_says_which_problem_is_primal(run, capsys):
    with pytest.raises(SystemExit):
        main(["--help"])
    assert "SDPA and SDPLIB call it the dual" in " ".join(capsys.readouterr().out.split())
    # No y has 0·y − 1 ≥ 0, which SDPA calls primal infeasible.
    _, out, _ = run("1\n1\n-2\n1\n0 1 1 1 1\n1 1 2 2 1\n", "--json")
    assert json.loads(out)["status"] == "dual_infeasible"
