"""Read what a learning platform delivers, and find each student's sheet in it. Nothing here writes."""

import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any

from nbformat import from_dict
from nbgrader.utils import compute_checksum

_ROLE = re.compile(r"(.+)-(code|check)-\d+|(.+)-(answer)")
_SUFFIXES = re.compile(r"(\.(ipynb|json|txt|zip|pdf|html|py|docx))+$", re.I)
_LARGEST = 100_000_000  # bytes


class Ungradable(Exception):
    """A submission holds nothing that can be graded. The message is the cause."""


@dataclass(frozen=True)
class Cell:
    """A cell of a sheet. `name` is the one that the sheet gave it, which its copies share."""

    name: str
    kind: str
    source: str
    points: float = 0
    is_as_given: bool = False
    #: What the student saw with it, as pairs of a media type and its content.
    shown: tuple[tuple[str, str], ...] = field(default=(), compare=False)

    @property
    def role(self) -> str:
        """One of "code", "check" and "answer", or "" for any other cell."""
        return (match[2] or match[4]) if (match := _ROLE.fullmatch(self.name)) else ""

    @property
    def exercise(self) -> str:
        """The label of the exercise in which the cell has its role."""
        return (match[1] or match[3]) if (match := _ROLE.fullmatch(self.name)) else ""

    @property
    def is_filled_in(self) -> bool:
        """Whether this is a cell for an answer, and has been written in."""
        return self.role in ("code", "answer") and not self.is_as_given and bool(self.source.strip())


def parse(data: bytes) -> list[Cell]:
    """Read a notebook, or raise ValueError. This forgives more than nbformat, as editors differ."""
    if data.startswith(b"%PDF"):
        raise ValueError("is a PDF, not a notebook")
    try:
        return [_cell(cell) for cell in json.loads(data)["cells"]]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise ValueError("is not a notebook, or is damaged") from None


def _cell(cell: dict[str, Any]) -> Cell:
    marks = (cell.get("metadata") or {}).get("nbgrader") or {}
    source = _text(cell["source"])
    is_as_given = {"grade_id", "checksum"} <= marks.keys() and marks["checksum"] == compute_checksum(
        from_dict({"cell_type": cell["cell_type"], "source": source, "metadata": {"nbgrader": marks}})
    )
    bundles = list((cell.get("attachments") or {}).values())
    bundles += [out.get("data") or {"text/plain": out.get("text", "")} for out in cell.get("outputs") or []]
    shown = []
    for bundle in bundles:
        kinds = [
            kind for kind in ("image/png", "image/jpeg", "image/svg+xml", "text/plain") if kind in bundle
        ]
        shown += [(kind, _text(bundle[kind])) for kind in kinds[:1]]
    name = str(marks.get("grade_id") or cell.get("id", ""))
    return Cell(name, cell["cell_type"], source, marks.get("points", 0), is_as_given, tuple(shown))


def _text(lines: str | list[str]) -> str:
    return "".join(lines).encode(errors="replace").decode()  # JSON allows half a character


def students(folder: Path) -> dict[str, list[Path]]:
    """Name each student after their folder, or their file without its suffix."""
    found: dict[str, list[Path]] = {}
    for path in sorted(folder.iterdir()):
        if not _is_litter(PurePath(path.name)):
            name = path.name if path.is_dir() else _SUFFIXES.sub("", path.name)
            found.setdefault(_text(name), []).append(path)
    return found


def find_sheet(paths: list[Path], sheet: list[Cell]) -> tuple[list[Cell], list[str]]:
    """Return the cells of the one notebook that answers `sheet`, and remarks, or raise Ungradable."""
    wanted = {cell.name for cell in sheet if cell.role}
    candidates: dict[str, list[Cell]] = {}
    others = []
    for name, data in _files(paths):
        try:
            if isinstance(data, str):
                raise ValueError(data)
            cells = parse(data)
        except ValueError as error:
            others.append(f"{name} {error}")
            continue
        if not wanted & {cell.name for cell in cells}:
            titles = [cell.source.partition("\n")[0].lstrip("# ") for cell in cells if cell.name == "title"]
            kind = "a downloaded chapter, not" if "how-to-run" in {cell.name for cell in cells} else "not"
            others.append(f"{name} is another sheet, {titles[0]}" if titles else f"{name} is {kind} a sheet")
        elif _work(cells) not in map(_work, candidates.values()):
            candidates[name] = cells
    if not candidates:
        raise Ungradable("; ".join(others) or "no file was handed in")

    # A blank sheet gives way to a used one, and a sheet that only overlaps with this one to this one.
    ranks = {
        name: (any(cell.is_filled_in for cell in cells), {c.name for c in cells if c.role} <= wanted)
        for name, cells in candidates.items()
    }
    best = [name for name in candidates if ranks[name] == max(ranks.values())]
    if len(best) > 1:
        raise Ungradable(f"{' and '.join(best)} differ: leave only the one that counts in the folder")
    remarks = [f"graded {best[0]}, and not {name}" for name in candidates if name != best[0]]
    return candidates[best[0]], remarks + [f"left aside: {other}" for other in others]


def _work(cells: list[Cell]) -> list[str]:
    return [cell.source for cell in cells if cell.source.strip()]


def _is_litter(path: PurePath) -> bool:
    return any(part.startswith(".") or part == "__MACOSX" for part in path.parts)


def _files(paths: list[Path]) -> Iterator[tuple[str, bytes | str]]:
    """Yield the name of each file, also in archives, with its bytes or the reason why there are none."""
    for path in paths:
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            relative = file.relative_to(path.parent)
            if file.is_dir() or _is_litter(relative):
                continue
            name = _text(relative.as_posix())
            try:
                if not file.is_file() or file.stat().st_size > _LARGEST:
                    yield name, "is too large, or no ordinary file"
                elif file.suffix.lower() == ".zip":
                    yield from _members(file, name)
                else:
                    yield name, file.read_bytes()
            except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
                yield name, f"cannot be read ({error})"


def _members(file: Path, name: str) -> Iterator[tuple[str, bytes | str]]:
    with zipfile.ZipFile(file) as archive:
        for member in archive.infolist():
            if not (member.is_dir() or _is_litter(PurePath(member.filename))):
                data = archive.read(member) if member.file_size <= _LARGEST else "is too large"
                yield f"{name}/{member.filename}", data
