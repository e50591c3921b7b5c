# SPDX-License-Identifier: GPL-3.0-or-later
"""The statements as a store for rdflib, with an index by which patterns are matched.

A term's key is its IRI, or a quote, a datatype or @language, a space and a literal's text.
"""

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from rdflib import XSD, BNode, Graph, Literal, URIRef, Variable
from rdflib.paths import Path
from rdflib.plugins.sparql.evaluate import evalPart
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.sparql.sparql import FrozenBindings, QueryContext
from rdflib.store import Store
from rdflib.term import Node

DEFAULT_GRAPH = URIRef("urn:honbu:default")
STRING = XSD.string

Triple = tuple[str, str, str]
Row = dict[str, str]
Pattern = tuple[str, Any, str]  # a variable begins with "?"; the predicate may be a Path


class Refusal(Exception):
    """A word that Honbu knows, and any detail."""


@cache
def to_term(key: str) -> Node:
    if key[0] != '"':
        return BNode(key[2:]) if key.startswith("_:") else URIRef(key)
    kind, _, text = key[1:].partition(" ")
    return Literal(text, lang=kind[1:]) if kind[:1] == "@" else Literal(text, datatype=kind or None)


def to_key(term: Node) -> str:
    if not isinstance(term, Literal):
        return "_:" + str(term) if isinstance(term, BNode) else str(term)
    if term.language:
        return f'"@{term.language.lower()} {term}'
    return f'"{term.datatype if term.datatype not in (None, STRING) else ""} {term}'


class Index:
    """Statements by predicate, subject and object, with how many units make each."""

    def __init__(self, units: Iterable[list[str]] = ()) -> None:
        self.objects: dict[str, dict[str, dict[str, int]]] = defaultdict(dict)
        self.subjects: dict[str, dict[str, list[str]]] = {}
        for terms in units:
            self.add(terms)

    def add(self, terms: list[str]) -> None:
        each = iter(terms)
        for s, p, o in zip(each, each, each):
            known = self.objects[p].setdefault(s, {})
            known[o] = known.get(o, 0) + 1

    def remove(self, terms: list[str]) -> None:
        each = iter(terms)
        for s, p, o in zip(each, each, each):
            known = self.objects[p][s]
            known[o] -= 1
            if not known[o]:
                del known[o]
            if not known:
                del self.objects[p][s]

    def get_subjects(self, p: str, o: str) -> list[str]:
        """Only a query's child calls this, so what it keeps never goes out of date."""
        if p not in self.subjects:
            reverse = self.subjects[p] = defaultdict(list)
            for s, objects in self.objects.get(p, {}).items():
                for each in objects:
                    reverse[each].append(s)
        return self.subjects[p].get(o, [])

    def find(self, s: str | None, p: str | None, o: str | None) -> Iterator[Triple]:
        for q in self.objects if p is None else (p,) if p in self.objects else ():
            if s is not None:
                objects = self.objects[q].get(s, ())
                for each in objects if o is None else (o,) if o in objects else ():
                    yield s, q, each
            elif o is not None:
                yield from ((each, q, o) for each in self.get_subjects(q, o))
            else:
                yield from ((t, q, each) for t, all_ in self.objects[q].items() for each in all_)


class Statements(Store):
    """All the units. The default graph has every statement, unless a query names its own."""

    context_aware = True

    def __init__(self) -> None:
        super().__init__()
        self.units: dict[str, list[str]] = {}
        self.postings: dict[str, tuple[str, list[str]]] = {}
        self.indexes = {str(DEFAULT_GRAPH): Index()}
        self.named: set[str] = set()

    def set(self, key: str, graph: str | None, members: list[str], terms: list[str]) -> None:
        everything = self.indexes[str(DEFAULT_GRAPH)]
        everything.remove(self.units.pop(key, []))
        self.postings.pop(key, None)
        if terms:
            self.units[key] = list(map(sys.intern, terms))
            everything.add(self.units[key])
        if graph is not None:
            self.postings[key] = graph, members

    def gather(self, graphs: list[str]) -> Index:
        keys = {each for key, (graph, members) in self.postings.items() if graph in graphs
                for each in (key, *members)}
        return Index(self.units.get(key, []) for key in keys)

    def choose_dataset(self, default: list[str], named: list[str]) -> None:
        self.named = {graph for graph, _ in self.postings.values()}
        if unknown := {*default, *named} - self.named:
            raise Refusal("graph", min(unknown))
        if default or named:
            self.indexes[str(DEFAULT_GRAPH)] = self.gather(default)
            self.named = set(named)

    def get_index(self, graph: Graph | None) -> Index:
        name = str(DEFAULT_GRAPH if graph is None else graph.identifier)
        if name not in self.indexes:
            self.indexes[name] = self.gather([name] if name in self.named else [])
        return self.indexes[name]

    def triples(self, pattern: Any, context: Graph | None = None) -> Iterator[Any]:
        keys = (None if term is None else to_key(term) for term in pattern)
        for triple in self.get_index(context).find(*keys):
            yield tuple(map(to_term, triple)), ()

    def contexts(self, triple: Any = None) -> Iterator[Graph]:
        return (Graph(self, URIRef(name)) for name in sorted(self.named))


class Matcher:
    """Looks a basic graph pattern up in the index, the most selective of its triples first.

    rdflib's own takes them almost as they are written, and makes a term of every candidate.
    """

    def __init__(self, triples: list[Any], graph: Graph) -> None:
        self.graph, self.index = graph, graph.store.get_index(graph)
        self.variables: dict[str, Node] = {}
        self.patterns = [tuple(map(self.read, triple)) for triple in triples]
        self.plans: dict[tuple[str, ...], list[Pattern]] = {}

    def read(self, term: Any) -> Any:
        if not isinstance(term, (Variable, BNode)):
            return term if isinstance(term, Path) else to_key(term)
        self.variables["?" + term.n3()] = term
        return "?" + term.n3()

    def estimate(self, pattern: Pattern, bound: set[str]) -> float:
        s, p, o = pattern
        if s in bound or s not in self.variables:
            return 0 if o in bound or o not in self.variables else 1
        if isinstance(p, Path) or p in self.variables:
            return 1e3 if o in bound or o not in self.variables else 1e9
        if o not in self.variables:
            return len(self.index.get_subjects(p, o))
        return 2 if o in bound else len(self.index.objects.get(p, ()))

    def plan(self, given: tuple[str, ...]) -> list[Pattern]:
        if given not in self.plans:
            bound, left, plan = set(given), list(self.patterns), []
            while left:
                plan.append(min(left, key=lambda pattern: self.estimate(pattern, bound)))
                left.remove(plan[-1])
                bound.update(part for part in plan[-1] if part in self.variables)
            self.plans[given] = plan
        return self.plans[given]

    def extend(self, rows: Iterable[Row], pattern: Pattern) -> Iterator[Row]:
        fixed = [None if part in self.variables else part for part in pattern]
        places = [(place, part) for place, part in enumerate(pattern) if part in self.variables]
        find = self.follow if isinstance(pattern[1], Path) else self.index.find
        for row in rows:
            wanted = fixed.copy()
            for place, name in places:
                wanted[place] = row.get(name)
            for triple in find(*wanted):
                wider = row.copy()
                for place, name in places:
                    if wider.setdefault(name, triple[place]) != triple[place]:
                        break
                else:
                    yield wider

    def follow(self, s: str | None, path: Path, o: str | None) -> Iterator[Any]:
        for start, _, end in self.graph.triples((s and to_term(s), path, o and to_term(o))):
            yield to_key(start), path, to_key(end)

    def match(self, context: QueryContext, given: dict[Node, Node]) -> Iterator[FrozenBindings]:
        row = {name: to_key(given[term]) for name, term in self.variables.items() if term in given}
        free = [(name, term) for name, term in self.variables.items() if name not in row]
        rows: Iterable[Row] = (row,)
        for pattern in self.plan(tuple(row)):
            rows = self.extend(rows, pattern)
        for found in rows:
            yield FrozenBindings(context, given | {term: to_term(found[name]) for name, term in free})


def get_matcher(context: QueryContext, part: CompValue) -> Matcher:
    matchers = part.__dict__.setdefault("matchers", {})
    if context.graph.identifier not in matchers:
        matchers[context.graph.identifier] = Matcher(part.triples, context.graph)
    return matchers[context.graph.identifier]


def match_optional(context: QueryContext, part: CompValue) -> Iterator[FrozenBindings]:
    matcher = get_matcher(context, part.p2)
    for solution in evalPart(context, part.p1):
        yield from list(matcher.match(context, solution._d)) or (solution,)


def match_joined(context: QueryContext, other: CompValue, pattern: CompValue) -> Iterator[FrozenBindings]:
    """rdflib would compare each row of a subquery with every match of the pattern."""
    matcher = get_matcher(context, pattern)
    for solution in evalPart(context, other):
        yield from matcher.match(context, solution._d)


def evaluate(context: QueryContext, part: CompValue) -> Iterator[FrozenBindings]:
    """rdflib's hook for a store that matches patterns itself. All else is left to rdflib."""
    if part.name == "BGP":
        return get_matcher(context, part).match(context, dict(context.bindings.items()))
    if (part.name == "LeftJoin" and part.p2.name == "BGP" and not len(context.bindings)
            and getattr(part.expr, "name", None) == "TrueFilter"):
        return match_optional(context, part)
    if part.name == "Join" and not part.lazy and not len(context.bindings):
        for other, pattern in (part.p1, part.p2), (part.p2, part.p1):
            if pattern.name == "BGP":
                return match_joined(context, other, pattern)
    raise NotImplementedError
