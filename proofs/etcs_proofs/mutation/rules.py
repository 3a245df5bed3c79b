"""Changes to the code of rules: an operator, a constant, an operand left out."""

import ast
import copy
import gc
import linecache
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from enum import Enum
from functools import cache, partial
from types import CodeType, FunctionType
from typing import Any

from etcs_proofs.mutation.changes import SPECIFICATION, Change, Impossible, attribute_set, namespaces

_OPERATORS: dict[type[ast.AST], tuple[type[ast.AST], ...]] = {
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Div,),
    ast.Div: (ast.Mult,),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
}
_CALLS = {"min": "max", "max": "min", "any": "all", "all": "any"}
_SHOWN = 70


def _with(node: ast.expr, **fields: object) -> ast.expr:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _other_numbers(value: float) -> list[float]:
    return [type(value)(1)] if value == 0 else [value * 2, type(value)(0)]


def _alternatives(node: ast.AST) -> Iterator[ast.expr]:
    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op):
            yield from (_with(node, op=other()) for other in _OPERATORS.get(type(op), ()))
            if isinstance(node, ast.BoolOp):
                for left_out in node.values:
                    rest = [value for value in node.values if value is not left_out]
                    yield _with(node, values=rest) if len(rest) > 1 else rest[0]
        case ast.Compare(ops=ops):
            for at, comparison in enumerate(ops):
                for other in _OPERATORS.get(type(comparison), ()):
                    yield _with(node, ops=[*ops[:at], other(), *ops[at + 1 :]])
        case ast.UnaryOp(op=ast.Not() | ast.USub(), operand=operand):
            yield operand
        case ast.IfExp(body=body, orelse=orelse):
            yield from (body, orelse)
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            yield from map(ast.Constant, _other_numbers(value))
        case ast.Call(func=ast.Name(id=name), args=arguments) if name in _CALLS:
            yield _with(node, func=ast.Name(_CALLS[name], ast.Load()))
            yield from arguments if len(arguments) == 2 else ()


@cache
def _tree(filename: str) -> ast.Module:
    return ast.parse("".join(linecache.getlines(filename)))


def _nested(code: CodeType) -> list[CodeType]:
    inner = [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    return [each for constant in inner for each in (constant, *_nested(constant))]


def _compiled(statement: ast.stmt, filename: str) -> list[CodeType]:
    module = ast.fix_missing_locations(ast.Module([statement], []))
    return _nested(compile(module, filename, "exec", dont_inherit=True))


def _first_line(node: Any) -> int:
    return int(min(each.lineno for each in (node, *getattr(node, "decorator_list", ()))))


def _definition(code: CodeType) -> tuple[ast.stmt, ast.FunctionDef | ast.Lambda, int] | None:
    """The statement of the module that holds some code, its own node, and its place in the compiled form."""
    for top in _tree(code.co_filename).body:
        if _first_line(top) <= code.co_firstlineno <= (top.end_lineno or 0):
            nodes = [
                node
                for node in ast.walk(top)
                if isinstance(node, ast.FunctionDef | ast.Lambda) and _first_line(node) == code.co_firstlineno
            ]
            places = [
                index
                for index, each in enumerate(_compiled(top, code.co_filename))
                if (each.co_qualname, each.co_firstlineno) == (code.co_qualname, code.co_firstlineno)
            ]
            if len(nodes) == len(places) == 1:
                return top, nodes[0], places[0]
    return None


def _places(function: ast.FunctionDef | ast.Lambda) -> Iterator[tuple[ast.AST, str, int | None, ast.expr]]:
    """Each expression of a body, with the node, field and index that hold it."""
    body = function.body if isinstance(function.body, list) else [function]
    for parent in (node for statement in body for node in ast.walk(statement)):
        for field, value in ast.iter_fields(parent):
            for index, child in enumerate(value) if isinstance(value, list) else [(None, value)]:
                if isinstance(child, ast.expr):
                    yield parent, field, index, child


@contextmanager
def _recompiled(
    functions: list[FunctionType],
    top: ast.stmt,
    at: int,
    place: tuple[ast.AST, str, int | None],
    new: ast.expr,
) -> Iterator[None]:
    (parent, field, index), code = place, functions[0].__code__
    held = getattr(parent, field)
    with attribute_set(parent, field, new if index is None else [*held[:index], new, *held[index + 1 :]]):
        changed = _compiled(top, code.co_filename)[at : at + 1]
    if [(each.co_qualname, each.co_freevars) for each in changed] != [(code.co_qualname, code.co_freevars)]:
        raise Impossible
    with ExitStack() as stack:
        for function in functions:
            stack.enter_context(attribute_set(function, "__code__", changed[0]))
        yield


def _difference(old: ast.expr, new: ast.expr) -> str:
    """Both texts. Of long ones, the part around the difference."""
    before, after = ast.unparse(old).split(), ast.unparse(new).split()
    head = tail = ""
    while len(" ".join(before)) > _SHOWN and min(len(before), len(after)) > 3:
        if before[:3] == after[:3]:
            before, after, head = before[1:], after[1:], "... "
        elif before[-3:] == after[-3:]:
            before, after, tail = before[:-1], after[:-1], " ..."
        else:
            break
    return f"`{head}{' '.join(before)}{tail}` -> `{head}{' '.join(after)}{tail}`"


def _code_changes(functions: list[FunctionType]) -> Iterator[Change]:
    code, module = functions[0].__code__, functions[0].__globals__["__name__"]
    if (found := _definition(code)) is None:
        return
    top, function, at = found
    for parent, field, index, old in list(_places(function)):
        for new in _alternatives(old):
            applied = partial(_recompiled, functions, top, at, (parent, field, index), new)
            yield Change(module, old.lineno, f"in {code.co_qualname}, {_difference(old, new)}", code, applied)


def _other_values(value: object) -> Iterator[tuple[str, object]]:
    if isinstance(value, float) and value - value == 0:
        yield from ((f"{value:g} -> {other:g}", other) for other in _other_numbers(value))
    elif isinstance(value, Enum):
        yield from [(f"{value.name} -> {other.name}", other) for other in type(value) if other != value][:2]
    elif type(value) is tuple and value and all(isinstance(member, Enum) for member in value):
        for member in type(value[0]):
            if member in value:
                yield f"loses {member.name}", tuple(each for each in value if each != member)
            else:
                yield f"gains {member.name}", (*value, member)


@contextmanager
def _constant_set(home: str, name: str, value: object) -> Iterator[None]:
    """In its own module and in those that have imported it."""
    own = vars(sys.modules[home])
    before = own[name]
    holders = (
        [own] if name.startswith("_") else [space for space in namespaces() if space.get(name) is before]
    )
    for space in holders:
        space[name] = value
    try:
        yield
    finally:
        for space in holders:
            space[name] = before


def _assignment(module: str, name: str) -> tuple[str, int] | None:
    """The module and line at which a global is given its value."""
    for top in _tree(sys.modules[module].__file__ or "").body:
        if isinstance(top, ast.ImportFrom) and any(alias.name == name for alias in top.names):
            source = top.module or ""
            return _assignment(source, name) if source.startswith(SPECIFICATION) else None
        targets = top.targets if isinstance(top, ast.Assign) else [getattr(top, "target", top)]
        if any(isinstance(target, ast.Name) and target.id == name for target in targets):
            return module, top.lineno
    return None


def _constant_changes(function: FunctionType, seen: set[tuple[str, str]]) -> Iterator[Change]:
    code, space = function.__code__, function.__globals__
    for name in dict.fromkeys(name for each in (code, *_nested(code)) for name in each.co_names):
        others = list(_other_values(space.get(name)))
        if others and (home := _assignment(space["__name__"], name)) and (home[0], name) not in seen:
            seen.add((home[0], name))
            for what, value in others:
                yield Change(*home, f"{name} {what}", code, partial(_constant_set, home[0], name, value))


def rule_changes(entered: Iterable[CodeType]) -> Iterator[Change]:
    """Changes to those of these functions that belong to the specification, and to their constants."""
    wanted = {id(code) for code in entered}
    functions = defaultdict[int, list[FunctionType]](list)
    for each in gc.get_objects():
        if type(each) is FunctionType and id(each.__code__) in wanted:
            functions[id(each.__code__)].append(each)
    seen: set[tuple[str, str]] = set()
    for same in sorted(
        functions.values(), key=lambda f: (f[0].__code__.co_filename, f[0].__code__.co_firstlineno)
    ):
        if same[0].__globals__.get("__name__", "").startswith(SPECIFICATION):
            yield from _code_changes(same)
            yield from _constant_changes(same[0], seen)
