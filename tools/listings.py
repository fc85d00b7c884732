"""Sphinx extension: caption each listing of the package with its path, linked to the source on the site.

The role ``{source}`spectral.bundle.iterates``` makes the same link. The pages are sphinx.ext.viewcode's.
"""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.directives.code import LiteralInclude
from sphinx.environment import BuildEnvironment
from sphinx.pycode import ModuleAnalyzer
from sphinx.util.docutils import SphinxRole


def source_link(env: BuildEnvironment, module: str, name: str | None, text: str) -> nodes.Element:
    """Link to a module, or to a name in it. Viewcode links that name back to its first such link."""
    analyzer = ModuleAnalyzer.for_module(module)
    # Viewcode has no public way to ask for a module that no docstring in the book comes from.
    modules = vars(env).setdefault("_viewcode_modules", {})
    _, tags, used, _ = modules.setdefault(module, (analyzer.code, analyzer.find_tags(), {}, module))
    if name and name not in tags:
        raise ValueError(f"{module} does not define {name}")
    page = f"{'../' * env.docname.count('/')}_modules/{module.replace('.', '/')}.html"
    link = nodes.reference("", "", nodes.literal(text, text), refuri=f"{page}#{name}" if name else page)
    if name and name not in used:
        used[name], link["ids"] = env.docname, [f"{modules[module][3]}.{name}"]
    return link


class Listing(LiteralInclude):
    """A ``literalinclude`` under the path of its file."""

    def run(self) -> list[nodes.Node]:
        path = self.env.relfn2path(self.arguments[0])[0].replace("\\", "/")
        module = ".".join(Path(path).with_suffix("").parts)
        link = source_link(self.env, module, self.options.get("pyobject"), path)
        return [nodes.paragraph("", "", link, classes=["listing-path"]), *super().run()]


class Source(SphinxRole):
    """Link to a function of the package, by the path of its file."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        module, name = self.text.rsplit(".", 1)
        return [source_link(self.env, f"eigsdp.{module}", name, f"{module.replace('.', '/')}.py")], []


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    app.setup_extension("sphinx.ext.viewcode")
    app.add_directive("literalinclude", Listing, override=True)
    app.add_role("source", Source())
    return {"parallel_read_safe": False, "parallel_write_safe": True}
