"""Sphinx extension: the parts of the package reference that are read from the package itself."""

import inspect
import re
from collections.abc import Callable, Iterator
from textwrap import indent
from typing import Any

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.ext.napoleon import NumpyDocstring
from sphinx.util.docutils import SphinxDirective

from eigsdp import widgets
from eigsdp.methods import METHODS
from tools.cells import CHAPTERS


class Generated(SphinxDirective):
    """A directive that writes reStructuredText. It belongs in an ``eval-rst`` block."""

    def paragraphs(self) -> Iterator[str]:
        raise NotImplementedError

    def run(self) -> list[nodes.Node]:
        holder = nodes.container()
        lines = "\n\n".join(self.paragraphs()).splitlines()
        self.state.nested_parse(StringList(lines, self.name), 0, holder)
        return holder.children


class MethodOptions(Generated):
    """Show a method as a call of `solve` with the defaults of its own options, and its docstring."""

    required_arguments = 1

    def paragraphs(self) -> Iterator[str]:
        name = self.arguments[0]
        function = METHODS[name].load()
        parameters = inspect.signature(function).parameters
        options = [f"{option}={parameters[option].default!r}" for option in METHODS[name].options()]
        yield f".. py:function:: solve(problem, {', '.join([f'method={name!r}', *options])})\n   :no-index:"
        yield indent(str(NumpyDocstring(inspect.getdoc(function) or "", self.config)), "   ")


class WidgetList(Generated):
    """List each widget with its arguments, the first line of its docstring, and the chapters that show it."""

    def paragraphs(self) -> Iterator[str]:
        chapters = {path.name[:2]: path.read_text("utf-8") for path in sorted(CHAPTERS.glob("[01]*.ipynb"))}
        for name in widgets.__all__:
            function: Callable[..., Any] = getattr(widgets, name)
            summary = (inspect.getdoc(function) or "").partition("\n")[0]
            links = [
                f":ref:`Chapter {int(number)} <widget-{name.replace('_', '-')}>`."
                for number, text in chapters.items()
                if re.search(rf"\bwidgets\.{name}\(", text)
            ]
            arguments = ", ".join(inspect.signature(function).parameters)
            yield f"``{name}({arguments})``\n   {summary} {' '.join(links)}"


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    app.add_directive("method-options", MethodOptions)
    app.add_directive("widget-list", WidgetList)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
