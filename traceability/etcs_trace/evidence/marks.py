"""Makes functions note that they have run, at the cost of one assignment a call.

A tracer would slow the EVC several times over. Instead each function is compiled again from its source
with one statement put first, which sets a flag that is a constant of its code. The function object, its
signature and its line numbers stay as they are.
"""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import CodeType, FunctionType

_PLACEHOLDER = "<the mark of this function>"


class Mark:
    """Whether a function has run since the mark was last cleared."""

    __slots__ = ("function", "hit", "plain")

    def __init__(self, function: FunctionType) -> None:
        self.function = function
        self.plain = function.__code__
        self.hit = False

    def remove(self) -> None:
        """Give the function its own code back."""
        self.function.__code__ = self.plain


def _nested(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _nested(constant)


def _definitions(body: list[ast.stmt]) -> Iterator[ast.FunctionDef | ast.AsyncFunctionDef]:
    """Functions and methods. What is defined inside a function runs as a part of it."""
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            yield node
        elif isinstance(node, ast.ClassDef):
            yield from _definitions(node.body)


def _compiled_with_marks(file: str) -> dict[tuple[str, int], CodeType]:
    tree = ast.parse(Path(file).read_bytes(), file)
    for definition in _definitions(tree.body):
        flag = ast.Attribute(ast.Constant(_PLACEHOLDER), "hit", ast.Store())
        statement = ast.copy_location(ast.Assign([flag], ast.Constant(True)), definition.body[0])
        after_docstring = int(ast.get_docstring(definition, clean=False) is not None)
        definition.body.insert(after_docstring, ast.fix_missing_locations(statement))
    module = compile(tree, file, "exec", dont_inherit=True)
    return {(code.co_qualname, code.co_firstlineno): code for code in _nested(module)}


def mark(functions: Iterable[FunctionType]) -> list[Mark]:
    """Give each function a mark. One whose source has moved since its import gets none."""
    by_file = defaultdict(list)
    for function in functions:
        by_file[function.__code__.co_filename].append(Mark(function))
    marks = []
    for file, wanted in by_file.items():
        compiled = _compiled_with_marks(file)
        for each in wanted:
            code = compiled.get((each.plain.co_qualname, each.plain.co_firstlineno))
            if code is not None and _PLACEHOLDER in code.co_consts:
                constants = tuple(each if c == _PLACEHOLDER else c for c in code.co_consts)
                each.function.__code__ = code.replace(co_consts=constants)
                marks.append(each)
    return marks
