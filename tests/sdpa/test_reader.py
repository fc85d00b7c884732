import gzip
import re

import numpy as np
import pytest
from scipy.linalg import block_diag

from eigsdp import read_sdpa

HEADER = "2\n3\n2 -1 -2\n1.5 -20\n"
BODY = "0 1 1 2 0.25\n0 3 2 2 3\n1 1 1 1 1\n1 2 1 1 1e-2\n2 1 1 2 -4\n2 3 1 1 1\n"
CLEAN = HEADER + BODY
TITLED = '"Caf\u00e9 problem, 2 blocks\n' + CLEAN


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "p.dat-s").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_sdpa(tmp_path / "p.dat-s")

    return read


FORMS = {
    "clean": CLEAN,
    "comments": '* one\n"two\n' + HEADER + "* three\n" + BODY.replace("0.25", "0.25 * four"),
    "bare title": "My problem 7\n" + CLEAN,
    "labels": "2 = mDIM\n3=nBLOCK\n(2, -1, -2) = bLOCKsTRUCT\n{1.5, -20}\n" + BODY,
    "dashed remarks": "2 - number of constraints\n3 - 3 blocks\n2 -1 -2 - sizes\n1.5 -20 -- c\n" + BODY,
    "bracketed remarks": "2 (2 rows)\n3(3 blocks)\n{2, -1, -2} [3 sizes]\n1.5 -20 (2 costs)\n" + BODY,
    "numbers in remarks": "2 2nd try\n3 1 full and 2 diagonal\n2 -1 -2 2x2 first\n1.5 -20 = b 1,2 3\n" + BODY,
    "comments like sections": "* integer data\n* 2 constraints\n" + CLEAN + "*INTEGER\n",
    "commas": CLEAN.replace(" ", ","),
    "plus signs": CLEAN.replace("1.5", "+1.5").replace(" 3\n", " +3.0\n"),
    "fortran": CLEAN.replace("1e-2", "1.0D-02").replace("-20", "-2d1").replace("0.25", "0.25+000"),
    "vectors over lines": "2\n3\n2\n-1 -2\n{1.5,\n-20}\n" + BODY,
    "lower triangle": CLEAN.replace("0 1 1 2", "0 1 2 1"),
    "both triangles": CLEAN + "2 1 2 1 -4\n",
    "blank lines and tabs": CLEAN.replace("\n", " \n\n\t").replace(" ", "\t"),
    "no last newline": CLEAN.rstrip(),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "typographic": CLEAN.replace("-", "\u2212").replace(" ", "\u00a0"),
    "bom": CLEAN.encode("utf-8-sig"),
    **{
        code: TITLED.encode(code)
        for code in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850")
    },
    "gzip": gzip.compress(TITLED.encode("utf-16")),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_problem(read, form):
    problem = read(FORMS[form])
    assert (problem.sense, problem.name, list(problem.b)) == ("max", "p", [1.5, -20])
    assert np.array_equal(problem.C.toarray(), block_diag([[0, 0.25], [0.25, 0]], 0, 0, 3))
    assert np.array_equal(problem.A[0].toarray(), np.diag([1, 0, 0.01, 0, 0]))
    assert np.array_equal(problem.A[1].toarray(), block_diag([[0, -4], [-4, 0]], 0, 1, 0))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "2 1 2 1 4\n", "line 11: line 9 gave this entry another value, -4"),
        (CLEAN + "1 1 1 3 1\n", "line 11: an index is outside block 1"),
        (CLEAN + "1 1 0 1 1\n", "line 11: an index is outside block 1"),
        (CLEAN + "1 3 1 2 1\n", "line 11: .*off the diagonal of a diagonal block"),
        (CLEAN + "1 4 1 1 1\n", "line 11: the block number"),
        (CLEAN + "3 1 1 1 1\n", "line 11: the matrix number"),
        (CLEAN + "1 1 1.5 2 1\n", "line 11: .*whole numbers"),
        (CLEAN + "1 1 2 2\n", "line 11: the line is cut short"),
        (CLEAN + "1 1 2 2 nan\n", "line 11: 'nan' is not a number"),
        (CLEAN + "1 1 2 2 1e999\n", "line 11: a number is too large"),
        (CLEAN.replace("0.25", "0,25"), "line 5: .*decimal comma"),
        (CLEAN.replace("1.5", "1,5"), "line 4: .*decimal comma"),
        (CLEAN.replace("1.5 -20", "1.5"), "line 5: expected 2 numbers for the vector c"),
        ("1\n1\n2\n1\n{ {1, 2},\n {2, 1} }\n{ {1, 0},\n {0, 1} }\n", "line 5: .*dense SDPA format"),
        (CLEAN.replace("2 -1 -2", "2 -1 -2 4 = sizes"), "line 3: expected 3 numbers for the block sizes"),
        (CLEAN.replace("1.5 -20", "(1.5) (-20) (3) = c"), "line 4: expected 2 numbers for the vector c"),
        (CLEAN.replace("1.5 -20", "1.5 - 20"), "line 4: '-' in the vector c is not a number"),
        (CLEAN.replace("1.5 -20", "1.5 -20 3.1.4"), "line 4: '3.1.4' in the vector c is not a number"),
        ("2 3\n" + CLEAN[4:], "line 1: expected 1 number for the number of constraints"),
        ("2\n1\n", "line 2: the file ends"),
        ("", "line 1: there are no numbers"),
        ("1\n1\n1000000000000\n1\n", "line 3: .* needs about .* GB"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "gzip data are damaged"),
    ],
)
def test_faults_are_reported_with_line_and_cause(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("ending", "sections"),
    [
        ("*INTEGER\n*1\n*2\n", ["*INTEGER"]),
        ("* integer *\r\n\r\n* 2 * the second", ["*INTEGER"]),
        ("*INTEGER\n*1\n*RANK1\n*1\n", ["*INTEGER", "*RANK1"]),
    ],
)
def test_conditions_that_are_dropped_are_named(read, ending, sections):
    with pytest.warns(UserWarning, match="relaxation") as caught:
        problem = read(CLEAN + ending)
    assert [re.search(r"\*\w+", str(warning.message))[0] for warning in caught] == sections
    assert list(problem.b) == [1.5, -20]


@pytest.mark.parametrize("name", ["arch0", "control1", "gpp100", "qap5", "qpG11", "theta1", "truss1"])
def test_sdplib_sizes_and_traces(sdplib, name):
    problem, reference = sdplib(name)
    assert (problem.n, problem.m) == (int(reference["n"]), int(reference["m"]))
    assert problem.trace == (pytest.approx(float(reference["trace"])) if reference["trace"] else None)
