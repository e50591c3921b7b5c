# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs rdflib's SPARQL engine for Honbu, over statements that Honbu keeps up to date.

Each line of standard input is a JSON array:

    ["set", KEY, GRAPH, MEMBERS, [SUBJECT, PREDICATE, OBJECT, ...]]
        replaces one unit, which is a record or a posting. A posting also gives its graph, and the
        keys of the records that it became.
    ["ask", QUERY, FORMAT, SECONDS, DEFAULT_GRAPHS, NAMED_GRAPHS]
        is answered on a socket that comes over descriptor 3: a word, a newline, and the body.

Terms are keys, as statements.py describes them.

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
from collections.abc import Iterable
from typing import Any

import rdflib
from expressions import evaluate_expression
from postings import Units
from rdflib import ConjunctiveGraph, URIRef, Variable
from rdflib.plugins.sparql import CUSTOM_EVALS
from rdflib.plugins.sparql.algebra import translateQuery, traverse
from rdflib.plugins.sparql.evaluate import evalQuery
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue, Expr
from rdflib.term import Node
from results import WRITERS, write_graph
from solutions import evaluate_solutions, mend_syntax
from statements import DEFAULT_GRAPH, Refusal, Statements, evaluate, to_key

MAX_ANSWER_BYTES = 120 << 20
MAX_EXTRA_MEMORY = 2 << 30


def refuse_service(node: Any) -> None:
    if isinstance(node, CompValue) and node.name == "ServiceGraphPattern":
        raise Refusal("service", "")


def prepare(text: str) -> tuple[Any, list[Node] | None]:
    """Also gives what is to be described, if anything. rdflib 6 leaves DESCRIBE to its caller."""
    try:
        tree = parseQuery(text)
        traverse(tree[1], visitPre=refuse_service, visitPost=mend_syntax)
        if tree[1].name != "DescribeQuery":
            query = translateQuery(tree)
            if tree[1].name == "SelectQuery" and not tree[1].projection:
                query.algebra.PV.sort(key=lambda name: text.find(f"?{name}"))  # else in no order
            return query, None
        described = list(tree[1].var or [])
        rest = {name: value for name, value in tree[1].items() if name != "var"}
        tree[1] = CompValue("SelectQuery", **{"where": CompValue("GroupGraphPatternSub")} | rest)
        query = translateQuery(tree)
        return query, [query.prologue.absolutize(term) for term in described] or query.algebra.PV
    except Refusal:
        raise
    except Exception as error:
        _, _, prefix = str(error).partition("Unknown namespace prefix : ")
        if prefix:
            raise Refusal("prefix", ":" if prefix == "None" else f"{prefix}:") from error
        raise Refusal("syntax", str(error)) from error


def copies_everything(algebra: CompValue) -> bool:
    """Whether it is CONSTRUCT { ?s ?p ?o } { ?s ?p ?o }, which needs no evaluating."""
    template = [tuple(triple) for triple in algebra.template or []]
    return (len(template) == 1 and len({t for t in template[0] if isinstance(t, Variable)}) == 3
            and algebra.p.name == "Project" and algebra.p.p.name == "BGP"
            and [tuple(triple) for triple in algebra.p.p.triples] == template)


def gather(word: str, pieces: Iterable[str]) -> bytearray:
    body = bytearray(f"{word}\n".encode())
    for piece in pieces:
        body += piece.encode(errors="replace")
        if len(body) > MAX_ANSWER_BYTES:
            raise MemoryError
    return body


def run(store: Statements, text: str, form: str, default: list[str], named: list[str]) -> bytearray:
    query, described = prepare(text)
    if not default and not named:
        clauses = query.algebra.datasetClause or []
        default = [str(clause.default) for clause in clauses if clause.default]
        named = [str(clause.named) for clause in clauses if clause.named]
    query.algebra["datasetClause"] = None  # or rdflib would go and fetch them
    store.choose_dataset(default, named)
    index = store.get_index(None)
    if copies_everything(query.algebra):
        return gather("triples", write_graph(index.find(None, None, None)))
    result = evalQuery(ConjunctiveGraph(store, DEFAULT_GRAPH), query, {})
    if described is not None:
        subjects = {term for term in described if isinstance(term, URIRef)}
        subjects.update(row.get(term) for row in result["bindings"] for term in described)
        return gather("triples", write_graph(
            triple for s in subjects - {None} for triple in index.find(to_key(s), None, None)))
    if "graph" in result:
        return gather("triples", write_graph(map(to_key, triple) for triple in result["graph"]))
    return gather("results", WRITERS[form](result))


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
    CUSTOM_EVALS["solutions"] = evaluate_solutions
    Expr.eval = evaluate_expression
    store, sockets = Statements(), socket.socket(fileno=3)
    units = Units(store)
    # A child can open no file, so whatever is imported on first use must be by then.
    run(store, r'CONSTRUCT {?s ?p [], "\u3042"} {?s ?p 1 FILTER (REGEX (?s, "a"))}', "xml", [], [])
    for line in sys.stdin.buffer:
        command, *arguments = json.loads(line)
        if command == "set":
            units.replace(*arguments)
            continue
        units.settle()
        with socket.socket(fileno=socket.recv_fds(sockets, 1, 1)[1][0]) as reply:
            if os.fork() == 0:
                try:
                    answer(store, reply, *arguments)
                finally:
                    os._exit(0)
    os._exit(0)
