"""Calling the reader's function, and describing a call for them to debug."""

import copy
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import scipy.sparse

from eigsdp.exercises._judge import Answer, CheckFailed, require

#: An array with more entries is described by its shape.
_MOST_SHOWN = 64
_NOTHING = object()


@dataclass
class Watched:
    """The reader's function. It gets copies of its arguments, and its failures become messages."""

    function: Answer
    #: What is worth telling the reader, and is no reason to fail.
    remarks: dict[str, None] = field(default_factory=dict)
    arguments: tuple[Any, ...] = ()
    result: Any = _NOTHING

    def __call__(self, *given: Any, indices: int | None = None) -> Any:
        """Call it. Arrays of integers become floats, but for the argument at the position `indices`."""
        arguments = tuple(each if k == indices else _floats(each) for k, each in enumerate(given))
        # A function is not copied, since a checker may be counting its calls.
        own = [each if callable(each) else copy.deepcopy(each) for each in arguments]
        self.arguments, self.result = arguments, _NOTHING
        try:
            with warnings.catch_warnings(record=True, action="always") as caught:
                self.result = self.function(*own)
        except NotImplementedError:
            self.arguments = ()
            raise CheckFailed("There is no answer yet: replace 'raise NotImplementedError()'.") from None
        except Exception as error:
            raise CheckFailed(f"Your function raised {type(error).__name__}: {error}") from error
        self.remarks |= {f"Your function gave a warning: {each.message}": None for each in caught}
        if any(map(_is_changed, arguments, own)):
            self.remarks[
                "Your function changes an array that it is given, which may surprise its caller."
            ] = None
        require(self.result is not None, "Your function returns None. Is a return statement missing?")
        return self.result

    @property
    def size(self) -> int:
        """The number of entries in the arguments of the latest call."""
        return _size(self.arguments)

    def latest(self) -> str:
        """Describe the latest call, with the arguments by the reader's own names."""
        if not self.arguments:
            return ""
        code = getattr(self.function, "__code__", None)
        names = code.co_varnames[: code.co_argcount] if code else ()
        if len(names) < len(self.arguments):
            names = tuple(f"argument {k}" for k in range(1, len(self.arguments) + 1))
        lines = ["It was given", *(_shown(each, f"  {name} = ") for name, each in zip(names, self.arguments))]
        if self.result is not _NOTHING:
            lines += ["and returned", _shown(self.result, "  ")]
        return "\n".join(lines)


def _floats(value: Any) -> Any:
    """Spare the reader NumPy's integers, which refuse ``v /= 2`` and truncate what is stored among them."""
    if type(value) in (tuple, list):
        return type(value)(map(_floats, value))
    is_array = isinstance(value, np.ndarray) or scipy.sparse.issparse(value)
    return value.astype(float) if is_array and value.dtype.kind in "iu" else value


def _is_changed(before: Any, after: Any) -> bool:
    return isinstance(before, np.ndarray) and before.tobytes() != after.tobytes()


def _size(value: Any) -> int:
    if isinstance(value, tuple | list):
        return sum(map(_size, value))
    return int(np.prod(value.shape)) if isinstance(value, np.ndarray) or scipy.sparse.issparse(value) else 1


def _shown(value: Any, prefix: str) -> str:
    """Write a value after `prefix`, with all its lines indented alike."""
    return prefix + _text(value).replace("\n", "\n" + " " * len(prefix))


def _text(value: Any) -> str:
    if scipy.sparse.issparse(value):
        if _size(value) > _MOST_SHOWN:
            return f"a sparse array of shape {value.shape}"
        return _shown(value.toarray(), f"{type(value).__name__}(") + ")"
    if isinstance(value, np.ndarray):
        if value.size > _MOST_SHOWN:
            return f"an array of shape {value.shape}"
        return np.array2string(value, precision=5, separator=", ")
    if isinstance(value, tuple | list):
        if len(value) > _MOST_SHOWN:
            return f"a list of {len(value)} items"
        parts = [_text(part) for part in value]
        inside = ",\n".join(parts) if any("\n" in part for part in parts) else ", ".join(parts)
        left, right = ("(", ")") if isinstance(value, tuple) else ("[", "]")
        return _shown(inside, left) + right
    if isinstance(value, float | complex | np.inexact):
        return f"{value:.6g}"
    return "a function" if callable(value) else str(value)[:2000]
