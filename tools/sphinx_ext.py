"""Sphinx extension: chapter numbers, exercise boxes, line breaks, and nothing loaded from outside."""

import re
from functools import cache
from pathlib import Path
from typing import Any
from unittest.mock import patch

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.domains.std import StandardDomain
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import logging
from sphinx_exercise.nodes import is_exercise_node, is_solution_node

from tools.cells import blank, number_of, title_of, unmarked

logger = logging.getLogger(__name__)


def number_chapters(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Begin every number in a chapter with its own number or letter, whichever others are being built."""
    for docname, sections in env.toc_secnumbers.items():
        if not (own := number_of(Path(docname).name)):
            continue
        chapter: Any = int(own) if own.isdigit() else own  # Sphinx prints a letter as well as a number
        for numbers in [sections, *env.toc_fignumbers.get(docname, {}).values()]:
            numbers.update({key: (chapter, *number[1:]) for key, number in numbers.items() if number})
        for node in [env.titles[docname], *env.tocs[docname].findall(nodes.reference)]:
            if node.get("secnumber"):
                node["secnumber"] = [chapter, *node["secnumber"][1:]]
    return []


class NameChapters(SphinxTransform):
    """Make a reference to the label ch-07 read "Chapter 7", and one to ch-a "Appendix A"."""

    default_priority = 400

    def apply(self, **kwargs: Any) -> None:
        for node in self.document.findall(addnodes.pending_xref):
            match = re.fullmatch(r"ch-(\d\d|[a-z])", node["reftarget"])
            if match and not node.get("refexplicit"):
                node.attributes.update(refdomain="std", reftype="ref", refexplicit=True)
                node[:] = [
                    nodes.inline("", title_of(number_of(f"{match[1]}-")).replace(" ", "\N{NO-BREAK SPACE}"))
                ]


class QuickNumbers(StandardDomain):
    """Load the page that a {numref} points to once. Loading it for each reference takes a minute in all."""

    def __init__(self, env: BuildEnvironment) -> None:
        super().__init__(env)
        self.page = cache(env.get_doctree)

    def resolve_xref(self, env: BuildEnvironment, *args: Any, **kwargs: Any) -> nodes.Element | None:
        with patch.object(env, "get_doctree", self.page):  # here a page is only read, so it can be shared
            return super().resolve_xref(env, *args, **kwargs)


class FillExercises(SphinxTransform):
    """Move the cells of each exercise into its boxes, and fold the solution.

    Cells tagged "solution" and "check" appear twice: in the exercise with the answer left blank, and in
    the solution as they ran. Cells tagged "worked" appear in the solution only. With ``hide_solutions``
    there is no solution box, and what would go into it is dropped.
    """

    default_priority = 400

    def apply(self, **kwargs: Any) -> None:
        for exercise in list(self.document.findall(is_exercise_node)):
            self.fill(exercise)

    def fill(self, exercise: Any) -> None:
        solution, cells = None, []
        for node in list(exercise.findall(include_self=False, descend=False, siblings=True)):
            if is_solution_node(node):
                solution = node
            elif {"tag_solution", "tag_check", "tag_worked"} & set(node["classes"]):
                cells.append(node)
            else:
                break
        for cell in cells:
            cell.parent.remove(cell)
            if "tag_worked" not in cell["classes"]:
                code = cell.next_node(nodes.literal_block)
                source = code.astext()
                kind = "eigsdp-answer" if "tag_solution" in cell["classes"] else "eigsdp-check"
                exercise[-1] += nodes.literal_block(
                    blank(source), blank(source), language="python", classes=[kind]
                )
                code.rawsource = unmarked(source)
                code[:] = [nodes.Text(code.rawsource)]
        if solution is not None:
            solution["classes"].append("dropdown")
            solution[-1].extend(cells)
        elif not self.config.hide_solutions:
            logger.warning("no solution follows exercise %s", exercise["label"], location=self.env.docname)


class BindPunctuation(SphinxPostTransform):
    """Keep a formula in the text on one line with what touches it, such as a comma or a bracket.

    A browser takes a typeset formula for a picture, and would break the line on either side of it.
    """

    default_priority = 900
    formats = ("html",)

    def run(self, **kwargs: Any) -> None:
        for formula in list(self.document.findall(nodes.math)):
            parent = formula.parent
            i = parent.index(formula)
            after = self.take(parent, i + 1, r"^[^\s\-–—]*[\-–—]?")  # a line may break after a dash
            before = self.take(parent, i - 1, r"[(\[“‘]*\Z")
            if before or after:
                parent[i] = unbroken = nodes.inline(classes=["unbroken"])
                unbroken.extend([nodes.Text(before), formula, nodes.Text(after)])

    @staticmethod
    def take(parent: nodes.Element, i: int, pattern: str) -> str:
        """Cut a pattern out of child `i`, if that is text, and return what was cut."""
        if not (0 <= i < len(parent) and isinstance(parent[i], nodes.Text)):
            return ""
        text = str(parent[i])
        parent[i] = nodes.Text(re.sub(pattern, "", text, count=1))
        return re.findall(pattern, text)[0]


def list_citations(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    """Make the bibliography a list to a screen reader: ARIA has withdrawn the role that Docutils writes."""
    if "body" in context:
        context["body"] = context["body"].replace(' role="doc-biblioentry">', ' role="listitem">')


def find_bibliographies(app: Sphinx, config: Config) -> None:
    """Read every chapters/*.bib."""
    config.bibtex_bibfiles = sorted(
        f"chapters/{path.name}" for path in Path(app.srcdir).glob("chapters/*.bib")
    )


def disconnect_thebe(app: Sphinx, config: Config) -> None:
    """Remove the hooks of sphinx-thebe, which Jupyter Book always loads and whose script fails offline."""
    for listeners in app.events.listeners.values():
        for listener in list(listeners):
            if getattr(listener.handler, "__module__", "") == "sphinx_thebe":
                app.disconnect(listener.id)
    app.registry.css_files[:] = [entry for entry in app.registry.css_files if "thebe" not in entry[0]]


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    app.connect("config-inited", find_bibliographies)
    app.connect("config-inited", disconnect_thebe)
    app.connect("env-get-updated", number_chapters, priority=900)  # after Sphinx has given its numbers
    app.connect("html-page-context", list_citations)
    app.add_domain(QuickNumbers, override=True)
    app.add_transform(NameChapters)
    app.add_transform(FillExercises)
    app.add_post_transform(BindPunctuation)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
