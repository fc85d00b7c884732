"""What a value or an error looks like in the page. The page builds its elements from these descriptions."""

import io
import re
import sys
import traceback
from pprint import pformat
from typing import Any

#: The id of the cell that holds an exercise's check.
CHECK = "check"

_WIDTH, _MOST_FRAMES = 79, 4
_PACKAGES = "The page has NumPy, SciPy, matplotlib and eigsdp. For other packages, download the notebook."


def file_of(cell: str) -> str:
    """Return the file name under which a cell is compiled."""
    return f"cell {cell}"


def shown(value: Any) -> dict[str, Any]:
    """Describe a value as a widget, a picture, a table or text."""
    if _is_a(value, "eigsdp.widgets.layer.widget", "Widget"):
        return {
            "kind": "widget",
            "scene": value._payload,
            "state": value.controls,
            "anchor": value._scene.anchor,
        }
    if _is_a(value, "matplotlib.figure", "Figure"):
        picture = io.StringIO()
        if not hasattr(value, "svg"):
            value.savefig(picture, format="svg", bbox_inches="tight")
        return {"kind": "picture", "svg": picture.getvalue() or value.svg()}
    if type(value).__module__.startswith("eigsdp.") and hasattr(value, "_repr_html_"):
        return {"kind": "table", "html": value._repr_html_()}
    text = pformat(value, width=_WIDTH, sort_dicts=False) if isinstance(value, list | tuple | dict) else None
    return {"kind": "text", "text": f"{text or repr(value)}\n"}


def _is_a(value: object, module: str, name: str) -> bool:
    """Test a value's class, without importing a module that the cell has not used."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def open_figures() -> list[Any]:
    """Close the figures that pyplot holds, and return them."""
    if (pyplot := sys.modules.get("matplotlib.pyplot")) is None:
        return []
    figures = [pyplot.figure(number) for number in pyplot.get_fignums()]
    pyplot.close("all")
    return figures


def warning(message: object, category: type, filename: str, lineno: int, line: str | None = None) -> str:
    """Format a warning, as ``warnings.formatwarning`` does."""
    place = f"Line {lineno}: " if filename.startswith(file_of("")) else ""
    return f"{place}{category.__name__}: {message}\n"


def failure(error: BaseException, cell: str) -> dict[str, Any]:
    """Describe an error by its message, and by the lines of the page's own cells that led to it."""
    is_verdict = _is_a(error, "eigsdp.exercises", "CheckFailed")
    frames = traceback.extract_tb(((error.__cause__ or error) if is_verdict else error).__traceback__)
    places = [(frame.filename, frame.lineno, frame.line) for frame in frames]
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno, (error.text or "").strip()))
        message = f"{type(error).__name__}: {error.msg}"
        if re.match(r"\s*[%!]", error.text or ""):
            message += "\nLines that begin with % or ! work only in Jupyter."
    elif is_verdict:
        message = str(error)
    elif cell == CHECK and isinstance(error, NameError) and frames[-1].filename == file_of(CHECK):
        message = f"The check looks for a function called {error.name}. Keep that name."
    elif isinstance(error, ModuleNotFoundError):
        message = f"ModuleNotFoundError: {error.msg}\n{_PACKAGES}"
    else:
        message = "".join(traceback.format_exception_only(error)).strip()
        message += "\nThe page has no input(). Put the value in the code." * isinstance(error, EOFError)
    lines = [
        {"cell": file.removeprefix(file_of("")), "line": line, "code": code}
        for file, line, code in dict.fromkeys(places)  # a recursion repeats its lines
        if file.startswith(file_of("")) and file != file_of(CHECK)
    ]
    memory = any(isinstance(cause, MemoryError) for cause in (error, error.__cause__))
    memory |= "array is too big" in message  # NumPy's words for more than 32 bits can count
    return {
        "message": message[:5000],
        "lines": lines[-_MOST_FRAMES:],
        "verdict": is_verdict,
        "memory": memory,
    }
