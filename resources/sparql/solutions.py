# SPDX-License-Identifier: GPL-3.0-or-later
"""Grouping, ordering and the shapes of query that rdflib 6.1 gets wrong."""

from collections.abc import Iterable, Iterator
from typing import Any

from expressions import attempt, divide, promote, rank
from rdflib import Literal, Variable
from rdflib.plugins.sparql.algebra import traverse
from rdflib.plugins.sparql.evaluate import evalPart
from rdflib.plugins.sparql.operators import numeric
from rdflib.plugins.sparql.parserutils import CompValue, Expr
from rdflib.plugins.sparql.sparql import FrozenBindings, QueryContext, SPARQLError
from rdflib.term import Node


def keep_names(select: CompValue) -> None:
    """Beside an aggregate, rdflib looks for what AS has named among the rows of the group."""
    names = {column.evar for column in select.projection or []}

    def hide(node: Any) -> Any:
        if isinstance(node, CompValue) and node.name.startswith(("Aggregate_", "GroupGraph")):
            return node
        if isinstance(node, Variable) and node in names:
            return Expr("Named", lambda _, row: row.get(node, SPARQLError()))
        return None

    for part in *(select.projection or []), *(select.orderby.condition if select.orderby else []):
        if "expr" in part:
            part["expr"] = traverse(part["expr"], visitPre=hide)


def mend_syntax(node: Any) -> None:
    """For each node of a parsed query."""
    if not isinstance(node, CompValue):
        return
    if node.name == "Filter":  # or a constant that is false is taken for no filter
        node["expr"] = Expr("Condition", lambda self, _: self.arg, arg=node.expr)
    elif node.name == "GroupAs" and node.var is None:
        node["var"] = Variable(f"__group_{id(node)}__")
    elif node.name in ("SelectQuery", "SubSelect"):
        keep_names(node)


def total(call: CompValue, values: list[Any]) -> Node | None:
    if call.distinct:
        values = list(dict.fromkeys(values))
    match call.name.removeprefix("Aggregate_"):
        case "Count":
            return Literal(len(values))
        case "Sample":
            return next(iter(values), None)
        case "Min":
            return min(values, key=rank, default=None)
        case "Max":
            return max(values, key=rank, default=None)
        case "GroupConcat":
            return Literal(str(" " if call.separator is None else call.separator).join(values))
    try:
        amount = sum(promote([numeric(each) for each in values]))
    except (SPARQLError, TypeError):
        return None
    return Literal(divide(amount, len(values)) if values and call.name == "Aggregate_Avg" else amount)


def aggregate(context: QueryContext, part: CompValue) -> Iterator[FrozenBindings]:
    """What is unbound is left out of an aggregate."""
    keys, calls = part.p.expr or [], [(call.vars, call.distinct) for call in part.A]
    groups: dict[tuple[Any, ...], list[list[Any]]] = {} if keys else {(): [[] for _ in calls]}
    for row in evalPart(context, part.p):
        key = tuple(attempt(each, row) for each in keys)
        if key not in groups:
            groups[key] = [[] for _ in calls]
        for (argument, distinct), values in zip(calls, groups[key]):
            if type(argument) is str:  # the * of COUNT
                values.append(row if distinct else True)
            elif (term := attempt(argument, row)) is not None:
                values.append(term)
    for key, columns in groups.items():
        bound = [(name, term) for name, term in zip(keys, key) if isinstance(name, Variable)]
        bound += [(call.res, total(call, values)) for call, values in zip(part.A, columns)]
        yield FrozenBindings(context, {name: term for name, term in bound if term is not None})


def order(context: QueryContext, part: CompValue) -> list[FrozenBindings]:
    rows = list(evalPart(context, part.p))
    for condition in reversed(part.expr):
        rows.sort(key=lambda row, by=condition.expr: rank(attempt(by, row)),
                  reverse=condition.order == "DESC")
    return rows


def evaluate_solutions(context: QueryContext, part: CompValue) -> Iterable[FrozenBindings]:
    """A hook of rdflib's."""
    if part.name == "AggregateJoin":
        return aggregate(context, part)
    if part.name == "OrderBy":
        return order(context, part)
    if part.name == "ToMultiSet" and part.p == []:  # VALUES with no rows
        return iter(())
    raise NotImplementedError
