"""Arrays that depend on the controls of a widget.

A `Value` is a node in a small graph: a constant, a control, a table over controls, or a formula in other
values. Python evaluates the graph for the still picture, and ``browser/values.js`` does so for the live one.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray

Array = NDArray[Any]
State = Mapping[str, Any]

#: The NumPy functions that the browser can evaluate too.
FUNCTIONS = (
    *("add", "subtract", "multiply", "divide", "power", "negative", "absolute", "sign", "square", "sqrt"),
    *("exp", "log", "log10", "sin", "cos", "tan", "arctan2", "hypot", "radians", "floor"),
    *("degrees", "arccos", "remainder", "isfinite"),
    *("minimum", "maximum", "less", "less_equal", "greater", "greater_equal", "equal", "not_equal"),
    *("logical_and", "logical_or", "logical_not"),
)
_ALIASES = {"bitwise_and": "logical_and", "bitwise_or": "logical_or", "invert": "logical_not"}
_FIELD = re.compile(r"\{(?::([^{}]*))?\}")
_FORMAT = re.compile(r"\+?(d|\.\d{1,2}[efg])")


class Value(NDArrayOperatorsMixin):
    """An array of numbers or of strings, of fixed shape, whose entries depend on the controls.

    Arithmetic, comparisons, indexing and NumPy's elementary functions give new values.
    """

    def __init__(self, op: str, shape: Sequence[int], args: Sequence[Value] = (), *, text: bool = False):
        self.op = op
        self.shape = tuple(shape)
        self.args = tuple(args)
        self.text = text
        self._last: tuple[State, Array] | None = None

    def at(self, state: State) -> Array:
        """Evaluate with the controls at the values that `state` gives by name."""
        if self._last is None or self._last[0] != state:  # a formula may use one value many times
            self._last = dict(state), self._compute(state)
        return self._last[1]

    def _compute(self, state: State) -> Array:
        args = [arg.at(state) for arg in self.args]
        if self.op == "broadcast":
            return np.broadcast_to(args[0], self.shape)
        if self.op == "stack":
            return np.stack(args)
        if self.op == "reshape":
            return args[0].reshape(self.shape)
        if self.op == "take":
            return np.asarray(args[0].ravel()[args[1].astype(int)])
        if self.op == "sum":
            return np.asarray(args[0].sum(axis=-1))
        if self.op == "max":
            return np.asarray(np.fmax.reduce(args[0], axis=-1))
        if self.op == "argmax":
            return np.asarray(np.where(np.isnan(args[0]), -np.inf, args[0]).argmax(axis=-1), dtype=float)
        if self.op == "where":
            return np.where(truth(args[0]), args[1], args[2])
        with np.errstate(all="ignore"):
            return np.asarray(getattr(np, self.op)(*args), dtype=float)

    def details(self) -> dict[str, Any]:
        """Return what the browser needs beyond the operation, the shape and the arguments."""
        return {}

    def walk(self) -> Iterator[Value]:
        """Yield this value and all that it is made from, each once."""
        seen, waiting = set(), [self]
        while waiting:
            value = waiting.pop()
            if id(value) not in seen:
                seen.add(id(value))
                waiting += value.args
                yield value

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Value:
        name = _ALIASES.get(ufunc.__name__, ufunc.__name__)
        if name == "matmul" and method == "__call__" and not options:
            return _product(*map(as_value, inputs))
        if name not in FUNCTIONS or method != "__call__":
            raise TypeError(f"the browser cannot evaluate numpy.{name}; tabulate it with over(...)")
        out = options.pop("out", (self,))  # a += b makes a new value
        if options or not isinstance(out[0], Value):
            raise TypeError(f"numpy.{name} cannot store a value that depends on controls in an array")
        args = broadcast(*inputs)
        if any(arg.text for arg in args) and name not in ("equal", "not_equal"):
            raise TypeError(f"numpy.{name} needs numbers, not text; join text with fmt(...)")
        return Value(name, args[0].shape, args)

    def __getitem__(self, key: Any) -> Value:
        if isinstance(key, Value):  # chooses along the first axis
            inner = np.arange(math.prod(self.shape[1:])).reshape(self.shape[1:])
            places = key.reshape(*key.shape, *[1] * inner.ndim) * inner.size + inner
            return Value("take", places.shape, [self, places], text=self.text)
        return self._rearranged(self._places()[key])

    def _places(self) -> Array:
        return np.arange(math.prod(self.shape)).reshape(self.shape)

    def _rearranged(self, places: Any) -> Value:
        index = np.asarray(places)
        if isinstance(self, Constant):
            return Constant(np.asarray(self.data.ravel()[index]))
        if np.array_equal(index.ravel(), self._places().ravel()):
            return Value("reshape", index.shape, [self], text=self.text)
        return Value("take", index.shape, [self, Constant(index)], text=self.text)

    def reshape(self, *shape: int) -> Value:
        """Return the same entries in another shape."""
        return self._rearranged(self._places().reshape(shape))

    @property
    def T(self) -> Value:
        """The value with its last two axes exchanged."""
        return self._rearranged(self._places().swapaxes(-1, -2))

    def sum(self) -> Value:
        """Add up along the last axis."""
        return Value("sum", self.shape[:-1], [self])

    def max(self) -> Value:
        """Return the largest entry along the last axis, passing over NaN."""
        return Value("max", self.shape[:-1], [self])

    def argmax(self) -> Value:
        """Return where `max` lies. A value that holds such a place can index another: ``v[w.argmax()]``."""
        return Value("argmax", self.shape[:-1], [self])

    def __iter__(self) -> Iterator[Value]:
        if not self.shape:
            raise TypeError("cannot iterate over a single value")
        return (self[i] for i in range(self.shape[0]))

    def __bool__(self) -> bool:
        raise TypeError("this value depends on the controls; use where(...), & and | in place of if, and, or")

    def __array__(self, *_: Any, **__: Any) -> Array:
        raise TypeError("this value depends on the controls; use a list, lookup(...) or over(...) here")

    def __repr__(self) -> str:
        return f"<Value {self.op}, shape {self.shape}>"


class Constant(Value):
    """An array that no control changes."""

    def __init__(self, data: Array):
        super().__init__("constant", data.shape, text=data.dtype.kind == "U")
        self.data = data

    def at(self, state: State) -> Array:
        return self.data

    def details(self) -> dict[str, Any]:
        return {"data": self.data}


class _Formatted(Value):
    """Text with values written into it."""

    def __init__(self, pieces: list[str], formats: list[str], args: Sequence[Value]):
        super().__init__("format", (), args, text=True)
        self.pieces = pieces
        self.formats = formats

    def at(self, state: State) -> Array:
        fields = [write(arg.at(state).item(), f) for arg, f in zip(self.args, self.formats, strict=True)]
        return np.array("".join(a + b for a, b in zip(self.pieces, [*fields, ""], strict=True)))

    def details(self) -> dict[str, Any]:
        return {"pieces": self.pieces, "formats": self.formats}


def as_value(data: Any) -> Value:
    """Make a value of a number, a string, an array, or a nested list of these and of values."""
    if isinstance(data, Value):
        return data
    if _holds_values(data):
        args = broadcast(*data)
        return Value("stack", (len(args), *args[0].shape), args, text=_all_text(args))
    return Constant(padded(data))


def broadcast(*items: Any) -> list[Value]:
    """Make values of one shape, by NumPy's rules."""
    values = [as_value(item) for item in items]
    try:
        shape = np.broadcast_shapes(*(value.shape for value in values))
    except ValueError:
        shapes = " and ".join(str(value.shape) for value in values)
        raise ValueError(f"the shapes {shapes} do not match") from None
    return [v if v.shape == shape else Value("broadcast", shape, [v], text=v.text) for v in values]


def _product(a: Value, b: Value) -> Value:
    """Return a @ b, for small vectors and matrices."""
    if len(b.shape) == 1:
        return (a * b).sum()
    return (a * b.T).sum() if len(a.shape) == 1 else (a[..., None, :] * b.T[..., None, :, :]).sum()


def where(condition: Any, yes: Any, no: Any) -> Value:
    """Choose between two numbers, arrays, colours or strings, as `numpy.where` does."""
    args = broadcast(condition, yes, no)
    return Value("where", args[0].shape, args, text=_all_text(args[1:]))


def fmt(template: str, *values: Any) -> Value:
    """Write values into text, as in ``fmt("({:.2f}, {:.2f})", x, y)``.

    A field is ``{}``, ``{:d}``, ``{:.3f}``, ``{:.1e}`` or ``{:.4g}``; ``{:+.3f}`` always shows the sign.
    """
    parts = _FIELD.split(template)
    formats = [check_format(spec or ".4g") for spec in parts[1::2]]
    args = [as_value(value) for value in values]
    if len(args) != len(formats) or any(arg.shape for arg in args):
        shapes = [arg.shape for arg in args]
        raise ValueError(f"{template!r} needs {len(formats)} single values, but got shapes {shapes}")
    return _Formatted(parts[::2], formats, args)


def check_format(spec: str) -> str:
    """Return a number format if the browser knows it."""
    if not _FORMAT.fullmatch(spec):
        raise ValueError(f"unknown format {spec!r}; use one like 'd', '.3f', '+.3f', '.1e' or '.4g'")
    return spec


def write(item: float | str, spec: str) -> str:
    """Format a number with a true minus sign, no negative zero, and a dash for NaN."""
    if isinstance(item, str):
        return item
    if np.isnan(item):
        return "\N{EN DASH}"
    written = format(item, re.sub(r"^\+?", r"\g<0>z", spec.replace("d", ".0f")))
    return written.replace("inf", "∞").replace("-", "\N{MINUS SIGN}")


def truth(array: Array) -> Array:
    """Read numbers as conditions: zero and NaN are false."""
    return np.asarray(np.abs(array) > 0)


def padded(data: Any) -> Array:
    """Make an array of a nested list, filling out short rows and None with NaN, or with empty text."""
    if not isinstance(data, list | tuple) or not data:
        array = np.array(np.nan if data is None else data)
        if array.dtype.kind == "U":
            return array
        if array.dtype.kind not in "biuf":
            raise TypeError(f"a widget draws real numbers or text, not {type(data).__name__} ({array.dtype})")
        return array.astype(float)
    rows = {i: padded(row) for i, row in enumerate(data) if row is not None}
    filled = {i: row for i, row in rows.items() if row.size}
    if not filled:
        return np.full((len(data), *max((row.shape for row in rows.values()), key=len, default=())), np.nan)
    if len({(row.ndim, row.dtype.kind) for row in filled.values()}) > 1:
        raise ValueError("the items of a list must be all numbers or all text, with equally many axes")
    shape = (len(data), *map(max, zip(*(row.shape for row in filled.values()), strict=True)))
    dtype = np.result_type(*{row.dtype for row in filled.values()})
    array = np.full(shape, "" if dtype.kind == "U" else np.nan, dtype=dtype)
    for i, row in filled.items():
        array[i, ...][tuple(map(slice, row.shape))] = row
    return array


def _holds_values(data: Any) -> bool:
    return isinstance(data, Value) or (isinstance(data, list | tuple) and any(map(_holds_values, data)))


def _all_text(values: Sequence[Value]) -> bool:
    if len({value.text for value in values}) > 1:
        raise TypeError("cannot mix text and numbers; turn a number into text with fmt(...)")
    return values[0].text
