# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs rdflib's SPARQL engine for Honbu, over statements that Honbu keeps up to date.

Each line of standard input is a JSON array:

    ["set", KEY, GRAPH, MEMBERS, [SUBJECT, PREDICATE, OBJECT, ...]]
        replaces one unit, which is a record or a posting. A posting also gives its graph, and the
        keys of the records that it became.
    ["ask", QUERY, FORMAT, SECONDS, DEFAULT_GRAPHS, NAMED_GRAPHS]
        is answered on a socket that comes over descriptor 3: a word, a newline, and the body.

A term is an IRI, or a quote, a datatype or @language, a space and a literal's text.

Each query runs in a child, which sees the statements as they were when it was asked. The kernel
ends it at its time limit, and lets it open no file and no socket.
"""

import gc
import json
import logging
import os
import resource
import signal
import socket
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import rdflib
from rdflib import XSD, BNode, ConjunctiveGraph, Graph, Literal, URIRef, Variable
from rdflib.paths import Path
from rdflib.plugins.sparql import CUSTOM_EVALS
from rdflib.plugins.sparql.algebra import translateQuery, traverse
from rdflib.plugins.sparql.evaluate import evalPart, evalQuery
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.sparql.sparql import FrozenBindings, QueryContext
from rdflib.store import Store
from rdflib.term import Node

MAX_ANSWER_BYTES = 120 << 20
MAX_EXTRA_MEMORY = 2 << 30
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


def evaluate(context: QueryContext, part: CompValue) -> Iterator[FrozenBindings]:
    """rdflib's hook for a store that matches patterns itself. All else is left to rdflib."""
    if part.name == "BGP":
        return get_matcher(context, part).match(context, dict(context.bindings.items()))
    if (part.name == "LeftJoin" and part.p2.name == "BGP" and not len(context.bindings)
            and getattr(part.expr, "name", None) == "TrueFilter"):
        return match_optional(context, part)
    raise NotImplementedError


def refuse_service(node: Any) -> None:
    if isinstance(node, CompValue) and node.name == "ServiceGraphPattern":
        raise Refusal("service", "")


def prepare(text: str) -> tuple[Any, list[Node] | None]:
    """Also gives what is to be described, if anything. rdflib 6 leaves DESCRIBE to its caller."""
    try:
        tree = parseQuery(text)
        traverse(tree[1], visitPre=refuse_service)
        if tree[1].name != "DescribeQuery":
            return translateQuery(tree), None
        described = list(tree[1].var or [])
        rest = {name: value for name, value in tree[1].items() if name != "var"}
        tree[1] = CompValue("SelectQuery", **{"where": CompValue("GroupGraphPatternSub")} | rest)
        query = translateQuery(tree)
        return query, [query.prologue.absolutize(term) for term in described] or query.algebra.PV
    except Refusal:
        raise
    except Exception as error:
        raise Refusal("syntax", str(error)) from error


def write_term(term: Node) -> str:
    if not isinstance(term, Literal):
        return term.n3()
    suffix = f"@{term.language}" if term.language else f"^^<{term.datatype}>" if term.datatype else ""
    return json.dumps(str(term), ensure_ascii=False) + suffix


def write_graph(triples: Iterable[Any]) -> Iterator[str]:
    return (" ".join(map(write_term, triple)) + " .\n" for triple in triples
            if not isinstance(triple[0], Literal) and isinstance(triple[1], URIRef))


def describe_term(term: Node) -> dict[str, str]:
    if not isinstance(term, Literal):
        return {"type": "bnode" if isinstance(term, BNode) else "uri", "value": str(term)}
    about = {"xml:lang": term.language, "datatype": term.datatype}
    return {"type": "literal", "value": str(term)} | {k: str(v) for k, v in about.items() if v}


def list_bound(result: dict[str, Any]) -> Iterator[dict[str, Node]]:
    """An expression that failed leaves its variable unbound."""
    names = [(str(variable), variable) for variable in result["vars_"]]
    for solution in result["bindings"]:
        values = getattr(solution, "_d", solution)
        yield {name: term for name, variable in names
               if isinstance(term := values.get(variable), Node)}


def write_json(result: dict[str, Any]) -> Iterator[str]:
    if result["type_"] == "ASK":
        yield json.dumps({"head": {}, "boolean": result["askAnswer"]})
        return
    yield f'{{"head":{{"vars":{json.dumps(result["vars_"])}}},"results":{{"bindings":['
    encode = json.JSONEncoder(ensure_ascii=False).encode
    for number, row in enumerate(list_bound(result)):
        yield ",\n"[number == 0:] + encode({name: describe_term(term) for name, term in row.items()})
    yield "]}}\n"


def write_element(term: Node) -> str:
    about = describe_term(term)
    tag, text = about.pop("type"), escape(about.pop("value")).replace("\r", "&#13;")
    return f"<{tag}{''.join(f' {k}={quoteattr(v)}' for k, v in about.items())}>{text}</{tag}>"


def write_xml(result: dict[str, Any]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n<head>'
    if result["type_"] == "ASK":
        yield f"</head>\n<boolean>{json.dumps(result['askAnswer'])}</boolean>\n</sparql>\n"
        return
    yield from (f'<variable name="{variable}"/>' for variable in result["vars_"])
    yield "</head>\n<results>\n"
    for row in list_bound(result):
        cells = (f'<binding name="{name}">{write_element(term)}</binding>' for name, term in row.items())
        yield f"<result>{''.join(cells)}</result>\n"
    yield "</results>\n</sparql>\n"


def run(store: Statements, text: str, form: str, default: list[str], named: list[str]) -> bytearray:
    query, described = prepare(text)
    if not default and not named:
        clauses = query.algebra.datasetClause or []
        default = [str(clause.default) for clause in clauses if clause.default]
        named = [str(clause.named) for clause in clauses if clause.named]
    query.algebra["datasetClause"] = None  # or rdflib would go and fetch them
    store.choose_dataset(default, named)
    graph = ConjunctiveGraph(store, DEFAULT_GRAPH)
    result = evalQuery(graph, query, {})
    if described is not None:
        subjects = {term for term in described if isinstance(term, URIRef)}
        subjects.update(row.get(term) for row in result["bindings"] for term in described)
        result["graph"] = [triple for s in subjects - {None} for triple in graph.triples((s, None, None))]
    answer = bytearray(b"triples\n" if "graph" in result else b"results\n")
    for piece in (write_graph(result["graph"]) if "graph" in result
                  else write_json(result) if form == "json" else write_xml(result)):
        answer += piece.encode(errors="replace")
        if len(answer) > MAX_ANSWER_BYTES:
            raise MemoryError
    return answer


def answer(store: Statements, reply: socket.socket, text: str, form: str, seconds: float,
           default: list[str], named: list[str]) -> None:
    """Runs in the child."""
    signal.setitimer(signal.ITIMER_REAL, seconds)
    os.nice(10)
    with open("/proc/self/statm", encoding="ascii") as statm:
        memory = int(statm.read().split()[0]) * resource.getpagesize() + MAX_EXTRA_MEMORY
    os.closerange(0, reply.fileno())
    resource.setrlimit(resource.RLIMIT_NOFILE, (0, 0))
    resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    gc.freeze()
    gc.enable()
    gc.set_threshold(200_000)
    try:
        body = run(store, text, form, default, named)
    except Refusal as refusal:
        body = bytearray("\n".join(refusal.args).encode(errors="replace"))
    except MemoryError:
        body = bytearray(b"size\n")
    except Exception as error:
        body = bytearray(f"failure\n{error}".encode(errors="replace"))
    signal.setitimer(signal.ITIMER_REAL, 0)
    reply.sendall(body)


def main() -> None:
    logging.disable()
    gc.disable()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    rdflib.NORMALIZE_LITERALS = False
    CUSTOM_EVALS["honbu"] = evaluate
    store, sockets = Statements(), socket.socket(fileno=3)
    # A child can open no file, so whatever is imported on first use must be by then.
    run(store, r'CONSTRUCT {?s ?p [], "\u3042"} {?s ?p 1 FILTER (REGEX (?s, "a"))}', "xml", [], [])
    for line in sys.stdin.buffer:
        command, *arguments = json.loads(line)
        if command == "set":
            store.set(*arguments)
            continue
        with socket.socket(fileno=socket.recv_fds(sockets, 1, 1)[1][0]) as reply:
            if os.fork() == 0:
                try:
                    answer(store, reply, *arguments)
                finally:
                    os._exit(0)
    os._exit(0)


if __name__ == "__main__":
    main()
