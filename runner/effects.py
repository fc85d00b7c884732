"""What one statement does to the names around it, as far as its text shows."""

import ast
from collections.abc import Iterable

#: Methods that change their object even where their result is used, as in ``x = stack.pop()``.
CHANGING_METHODS = {"add", "append", "extend", "insert", "pop", "popitem", "popleft", "setdefault", "update"}
#: Library functions that change an argument.
IN_PLACE = {"at", "copyto", "fill_diagonal", "heappop", "heappush", "next", "put", "setattr", "shuffle"}
#: Methods and functions of NumPy whose result may share its entries with the array.
VIEWS = {"asarray", "ravel", "reshape", "squeeze", "transpose", "view"}


class Effects(ast.NodeVisitor):
    """The names that some code uses, found by visiting it in the order in which it runs."""

    def __init__(self, nodes: Iterable[ast.AST]):
        #: Names whose earlier value it uses; that it may assign; that it is sure to; whose object it changes.
        self.reads: set[str] = set()
        self.binds: set[str] = set()
        self.sure: set[str] = set()
        self.changes: set[str] = set()
        #: The outer names that the functions defined in it will read and change, once they are called.
        self.later_reads: set[str] = set()
        self.later_changes: set[str] = set()
        #: Whether one of those functions changes an argument.
        self.changes_arguments = False
        #: For a name that may be a part of other objects, such as a row, their names.
        self.parts: dict[str, set[str]] = {}
        #: Each function that it calls, by the last word of its name, with the names that it passes.
        self.calls: dict[str, set[str]] = {}
        self._outer: set[str] = set()
        self._each(nodes)

    def _each(self, nodes: Iterable[ast.AST | None]) -> None:
        for node in filter(None, nodes):
            self.visit(node)

    def _read(self, names: set[str]) -> None:
        self.reads |= names - self.sure

    def _bind(self, name: str | None) -> None:
        if name:
            self.binds.add(name)
            self.sure.add(name)

    def _either(self, *branches: Iterable[ast.AST]) -> None:
        before, after = self.sure, []
        for branch in branches:
            self.sure = set(before)
            self._each(branch)
            after.append(self.sure)
        self.sure = set.intersection(*after)

    def _scope(self, nodes: Iterable[ast.AST], parameters: set[str], *, now: bool) -> None:
        """Take over what a function, class or comprehension does to names that are not its own."""
        inner = Effects(nodes)
        own = (inner.binds | parameters) - inner._outer
        changed = inner.changes | inner.later_changes | inner._outer
        changed |= {whole for name in changed for whole in inner.parts.get(name, ())}
        self.changes_arguments |= bool(changed & parameters) or inner.changes_arguments
        self.later_reads |= inner.later_reads - own
        if now:
            self._read(inner.reads - inner.sure)
            self.changes |= inner.changes - own
            self.later_changes |= inner.later_changes - own
            for name, passed in inner.calls.items():
                self.calls.setdefault(name, set()).update(passed - own)
        else:
            self.later_reads |= (inner.reads | inner._outer) - own
            self.later_changes |= changed - own

    def visit_Name(self, node: ast.Name) -> None:
        if not isinstance(node.ctx, ast.Store):
            self._read({node.id})
        if not isinstance(node.ctx, ast.Load):
            self._bind(node.id)

    def visit_Attribute(self, node: ast.Attribute | ast.Subscript) -> None:
        if not isinstance(node.ctx, ast.Load) or getattr(node, "attr", "") in CHANGING_METHODS:
            self.changes |= _roots(node)
        self.generic_visit(node)

    visit_Subscript = visit_Attribute

    def visit_Expr(self, node: ast.Expr) -> None:
        if isinstance(node.value, ast.Call) and isinstance(node.value.func, ast.Attribute):
            self.changes |= _roots(node.value.func)  # a method whose result is not kept
        self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> None:
        name = getattr(node.func, "attr", None) or getattr(node.func, "id", "")
        passed = _roots(*node.args, *(keyword.value for keyword in node.keywords))
        self.calls.setdefault(name, set()).update(passed)
        self.changes |= _roots(*(keyword.value for keyword in node.keywords if keyword.arg == "out"))
        if name in IN_PLACE:
            self.changes |= _roots(*node.args[:1])
        self.generic_visit(node)

    def _assign(self, target: ast.expr, value: ast.expr, wholes: set[str]) -> None:
        self._each([value, target])
        for node in ast.walk(target):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                self.parts.setdefault(node.id, set()).update(wholes)

    def visit_Assign(self, node: ast.Assign) -> None:
        for target in node.targets:
            self._assign(target, node.value, _roots(node.value))

    def visit_AnnAssign(self, node: ast.AnnAssign | ast.NamedExpr) -> None:
        if node.value:
            self._assign(node.target, node.value, _roots(node.value))

    visit_NamedExpr = visit_AnnAssign

    def visit_AugAssign(self, node: ast.AugAssign) -> None:
        self._read(_roots(node.target))
        self.changes |= _roots(node.target)
        self._each([node.value, node.target])

    def visit_For(self, node: ast.For) -> None:
        """A loop is taken to run at least once."""
        self._assign(node.target, node.iter, _roots(node.iter, *getattr(node.iter, "args", ())))
        self._each(node.body)
        self._either(node.orelse, [])

    def visit_If(self, node: ast.If | ast.While) -> None:
        self.visit(node.test)
        self._either(node.body, node.orelse)

    visit_While = visit_If

    def visit_Try(self, node: ast.Try) -> None:
        self._either([*node.body, *node.orelse], *([handler] for handler in node.handlers))
        self._each(node.finalbody)

    def visit_ExceptHandler(self, node: ast.ExceptHandler | ast.MatchAs) -> None:
        self._bind(node.name)
        self.generic_visit(node)

    visit_MatchAs = visit_ExceptHandler

    def visit_alias(self, node: ast.alias) -> None:
        self._bind(node.asname or node.name.partition(".")[0])

    def visit_Global(self, node: ast.Global) -> None:
        self._outer |= set(node.names)

    def visit_Lambda(self, node: ast.Lambda | ast.FunctionDef) -> None:
        self.visit(node.args)  # its defaults and annotations
        parameters = {part.arg for part in ast.walk(node.args) if isinstance(part, ast.arg)}
        self._scope(node.body if isinstance(node.body, list) else [node.body], parameters, now=False)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> None:
        self._each([*node.decorator_list, node.returns])
        self.visit_Lambda(node)
        self._bind(node.name)

    def visit_ClassDef(self, node: ast.ClassDef) -> None:
        self._each([*node.decorator_list, *node.bases, *node.keywords])
        self._scope(node.body, set(), now=True)
        self._bind(node.name)

    def visit_ListComp(self, node: ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp) -> None:
        self.visit(node.generators[0].iter)
        loops = [part for loop in node.generators for part in (loop.iter, loop.target, *loop.ifs)]
        results = [node.key, node.value] if isinstance(node, ast.DictComp) else [node.elt]
        self._scope([*loops, *results], set(), now=True)

    visit_SetComp = visit_DictComp = visit_GeneratorExp = visit_ListComp


def _roots(*nodes: ast.AST) -> set[str]:
    """Return the names that these expressions are, or are parts of: A for ``A.T[0]``, and none for a sum."""
    found = set()
    for node in nodes:
        while isinstance(node, ast.Attribute | ast.Subscript | ast.Starred):
            node = node.value
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in VIEWS:
            found |= _roots(node.func, *node.args[:1])
        elif isinstance(node, ast.Dict):
            found |= _roots(*node.values)
        elif isinstance(node, ast.Name):
            found.add(node.id)
        elif isinstance(node, ast.Tuple | ast.List):
            found |= _roots(*node.elts)
    return found
