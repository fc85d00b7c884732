"""From the bytes of a file to lines of numbers, whichever program saved it."""

import codecs
import gzip
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

_COMMENT = re.compile(r'["*#%!].*')
_SEPARATORS = str.maketrans("{}()[],;", " " * 8)
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][+-]?[0-9]+|(?P<bare>[+-][0-9]{3}))?")
_TIGHT_COMMA = re.compile(r"[0-9],[0-9]")
_OTHER_SEPARATOR = re.compile(r"[0-9][\s;]+[-+.0-9]")
_FIELD = re.compile(r"[^\s{}()\[\],;=]+")
_ANOTHER_NUMBER = re.compile(r"[-+.\s{}()\[\],;]*[0-9]")
#: How a remark with a number in front begins: "(2 blocks)" or "2x2 block".
_NUMBERED_REMARK = re.compile(r"[-\s})\],;]*([{(\[][^})\]]*[^\W\d]{2}|[0-9]+ ?[x×] ?[0-9])")


class FormatError(ValueError):
    """A fault in a file, at a line."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(line, cause)
        self.line, self.cause = line, cause


def decode(raw: bytes) -> str:
    """Return the text of a file, unzipped, with plain line ends and minus signs."""
    if raw.startswith(b"\x1f\x8b"):
        try:
            raw = gzip.decompress(raw)
        except (OSError, EOFError, zlib.error) as error:
            raise FormatError(1, f"the gzip data are damaged ({error})") from None
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif (head := raw[:400]).count(0) > len(head) / 4:  # UTF-16 without its mark
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError:
        # Legacy code pages agree on digits and signs, so a wrong guess can only garble a comment.
        text = raw.decode("cp1252" if encoding == "utf-8-sig" else encoding, errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\u2212", "-").rstrip("\x1a")


@dataclass(frozen=True)
class Line:
    """A line that is neither blank nor a comment: its leading numbers, and the words after them."""

    number: int
    values: list[float]
    words: list[str]
    text: str

    def error(self, cause: str) -> FormatError:
        """Return the error for this line. A decimal comma, if there is one, is the likelier cause."""
        if self.has_decimal_comma:
            cause = "a comma between digits looks like a decimal comma; write numbers with a decimal point"
        return FormatError(self.number, f"{cause}: {self.text.strip()[:60]!r}")

    def without_remark(self, count: int, *, alone: bool) -> "Line":
        """Return the line without the remark that follows its first `count` numbers, if there is one.

        A further number is no remark, since it shows that a count is wrong. Only after a number that stands
        `alone` on its line may a remark begin in any way.
        """
        if len(self.values) < count or not self.words:
            return self
        end = list(_FIELD.finditer(self.text))[count - 1].end()
        rest = self.text[end:]
        if (alone and rest[0].isspace()) or _NUMBERED_REMARK.match(rest) or not _ANOTHER_NUMBER.match(rest):
            return Line(self.number, self.values[:count], [], self.text[:end])
        return self

    @property
    def has_decimal_comma(self) -> bool:
        """Whether a comma joins two digits although something else separates the numbers."""
        return bool(_TIGHT_COMMA.search(self.text) and _OTHER_SEPARATOR.search(self.text))


def numbered_lines(lines: list[str], start: int = 0) -> Iterator[Line]:
    """Yield the lines from index `start` on that hold anything but a comment."""
    for index in range(start, len(lines)):
        text = _COMMENT.sub("", lines[index])
        fields = text.translate(_SEPARATORS).replace("=", " = ").split()
        values = []
        for field in fields:
            if not (match := _NUMBER.fullmatch(field)):
                break
            if match["bare"]:  # Fortran drops the letter before an exponent of three digits
                field = f"{field[:-4]}e{field[-4:]}"
            values.append(float(field.lower().replace("d", "e")))
        if fields:
            yield Line(index + 1, values, fields[len(values) :], text)
