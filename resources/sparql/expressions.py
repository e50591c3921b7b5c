# SPDX-License-Identifier: GPL-3.0-or-later
"""The operators and functions of SPARQL 1.1 that rdflib 6.1 gets wrong."""

import math
import operator
import re
from collections import OrderedDict
from collections.abc import Callable
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from functools import reduce
from typing import Any

from rdflib import RDF, XSD, BNode, Literal
from rdflib.plugins.sparql.algebra import translateGroupGraphPattern, translatePath, traverse
from rdflib.plugins.sparql.evaluate import evalPart
from rdflib.plugins.sparql.operators import EBV, RelationalExpression, numeric, string
from rdflib.plugins.sparql.parserutils import Expr, value
from rdflib.plugins.sparql.sparql import FrozenBindings, SPARQLError
from rdflib.term import Node

JST = timezone(timedelta(hours=9))
FAULTS = (SPARQLError, ArithmeticError, AttributeError, TypeError, ValueError, re.error)
RELATIONS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, ">": operator.gt,
             "<=": operator.le, ">=": operator.ge}
FLAGS = {"i": re.IGNORECASE, "s": re.DOTALL, "m": re.MULTILINE, "x": re.VERBOSE, "q": re.UNICODE}
STRING = XSD.string

get_unevaluated = OrderedDict.get


def attempt(expression: Any, row: FrozenBindings) -> Node | None:
    """Its value, or None if it is unbound or in error."""
    try:
        term = value(row, expression)
    except FAULTS:
        return None
    return term if isinstance(term, Node) else None


def read_value(term: Literal) -> tuple[str, Any]:
    """Its kind, and a value that can be compared with any of that kind. No zone means JST."""
    held = term.value
    if term.datatype is None or term.datatype == STRING:
        return "text", str(term)
    if isinstance(held, bool):
        return "truth", held
    if isinstance(held, (int, float, Decimal)):
        return "number", held
    if isinstance(held, date):
        moment = held if isinstance(held, datetime) else datetime.combine(held, time())
        return "moment", moment if moment.tzinfo else moment.replace(tzinfo=JST)
    return "other", (str(term.datatype), str(term))


def rank(term: Node | None) -> tuple[int, str, Any]:
    """The key for ORDER BY, MIN and MAX."""
    if not isinstance(term, Literal):
        return 0 if term is None else 1 if isinstance(term, BNode) else 2, "", str(term)
    kind, held = read_value(term)
    return 3, kind, -math.inf if kind == "number" and math.isnan(held) else held


def promote(numbers: list[Any]) -> list[Any]:
    return list(map(float, numbers)) if any(isinstance(n, float) for n in numbers) else numbers


def compare(sign: str, left: Any, right: Any) -> bool:
    if not isinstance(left, Node) or not isinstance(right, Node):
        raise SPARQLError
    is_equality = sign in ("=", "!=")
    if isinstance(left, Literal) and isinstance(right, Literal):
        (kind, a), (other_kind, b) = read_value(left), read_value(right)
        if kind == other_kind != "other" and left.language == right.language:
            return RELATIONS[sign](*promote([a, b]))
        if left.datatype != right.datatype and not is_equality:
            raise SPARQLError
    elif is_equality:
        return RELATIONS[sign](left, right)
    return EBV(RelationalExpression(Expr("", expr=left, op=sign, other=right), None))


def find(wanted: bool, tests: list[Any], test: Callable[[Any], bool]) -> bool:
    """Whether any gives what is wanted. An error counts only if none does."""
    failed = False
    for each in tests:
        try:
            if test(each) == wanted:
                return True
        except FAULTS:
            failed = True
    if failed:
        raise SPARQLError
    return False


def relate(node: Expr, row: FrozenBindings) -> Literal:
    sign, left, others = node.op, node.expr, get_unevaluated(node, "other")
    if sign in RELATIONS:
        return Literal(compare(sign, left, node.other))
    found = find(True, [] if others == RDF.nil else others,
                 lambda other: compare("=", left, value(row, other)))
    return Literal(found == (sign == "IN"))


def connect(node: Expr, row: FrozenBindings) -> Literal:
    is_or = node.name == "ConditionalOrExpression"
    operands = [get_unevaluated(node, "expr"), *get_unevaluated(node, "other")]
    return Literal(find(is_or, operands, lambda each: EBV(value(row, each))) == is_or)


def divide(a: Any, b: Any) -> Any:
    return a / b if isinstance(a, float) else Decimal(a) / b


def multiply(node: Expr, row: FrozenBindings) -> Literal:
    first, *rest = promote([numeric(term) for term in (node.expr, *node.other)])
    for sign, number in zip(node.op, rest):
        first = first * number if sign == "*" else divide(first, number)
    return Literal(first)


def compile_pattern(node: Expr) -> re.Pattern[str]:
    flags, pattern = str(node.flags or ""), str(string(node.pattern))
    if not set(flags) <= FLAGS.keys():
        raise SPARQLError
    return re.compile(re.escape(pattern) if "q" in flags else pattern,
                      reduce(operator.or_, map(FLAGS.get, flags), 0))


def search(node: Expr, row: FrozenBindings) -> Literal:
    return Literal(bool(compile_pattern(node).search(string(node.text))))


def replace(node: Expr, row: FrozenBindings) -> Literal:
    text, template = string(node.arg), str(string(node.replacement))

    def fill(match: re.Match[str]) -> str:
        groups = dict(enumerate((match[0], *match.groups(""))))
        return re.sub(r"\\(.)|\$(\d)", lambda m: m[1] or groups.get(int(m[2]), ""), template)

    return Literal(compile_pattern(node).sub(fill, str(text)), text.language, text.datatype)


def cut(node: Expr, row: FrozenBindings) -> Literal:
    text, start = string(node.arg), round(numeric(node.start)) - 1
    end = len(text) if node.length is None else start + round(numeric(node.length))
    return Literal(text[max(start, 0):max(end, 0)], text.language, text.datatype)


def exists(node: Expr, row: FrozenBindings) -> Literal:
    """rdflib translates the pattern only where it stands in a FILTER."""
    if "graph" not in vars(node):
        pattern = traverse(get_unevaluated(node, "graph"), visitPost=translatePath)
        node.graph = translateGroupGraphPattern(pattern)
        node.graph.no_isolated_scope = True
    found = any(True for _ in evalPart(row.ctx.thaw(row), node.graph))
    return Literal(found == (node.name == "Builtin_EXISTS"))


FUNCTIONS = {
    "RelationalExpression": relate, "MultiplicativeExpression": multiply,
    "ConditionalAndExpression": connect, "ConditionalOrExpression": connect,
    "Builtin_REGEX": search, "Builtin_REPLACE": replace, "Builtin_SUBSTR": cut,
    "Builtin_EXISTS": exists, "Builtin_NOTEXISTS": exists,
}


def evaluate_expression(node: Expr, row: Any = None) -> Any:
    """Stands in for Expr.eval. A bad value is an error of its row, and not of the whole query."""
    function = FUNCTIONS.get(node.name)
    if node.name.endswith("Expression") and get_unevaluated(node, "other") is None:
        function = None
    node.ctx = row
    try:
        return function(node, row) if function else node._evalfn(row)
    except FAULTS:
        return SPARQLError()
    finally:
        node.ctx = None
