# SPDX-License-Identifier: GPL-3.0-or-later
"""Results, written a row at a time so that their size can be limited. rdflib's writers cannot."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from rdflib import BNode, Literal
from rdflib.term import Node
from statements import Triple, to_key

encode = json.JSONEncoder(ensure_ascii=False).encode
FORMULA = re.compile(r"\s*(?![-+][\d.]+([eE][-+]?\d+)?$)[-+=@]")


def write_key(key: str) -> str:
    if key[0] != '"':
        return key if key.startswith("_:") else f"<{key}>"
    kind, _, text = key[1:].partition(" ")
    return encode(text) + (f"^^<{kind}>" if kind and kind[0] != "@" else kind)


def write_graph(triples: Iterable[Triple]) -> Iterator[str]:
    """As N-Triples, without what a template has made that is no statement."""
    return (f"{write_key(s)} <{p}> {write_key(o)} .\n" for s, p, o in triples
            if s[0] != '"' and p[0] not in '"_')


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


def write_table(result: dict[str, Any], mark: str, separator: str, ending: str,
                write: Callable[[Node], str]) -> Iterator[str]:
    """The standard has no table for ASK."""
    if result["type_"] == "ASK":
        yield f"{mark}boolean{ending}{json.dumps(result['askAnswer'])}{ending}"
        return
    names = list(map(str, result["vars_"]))
    yield separator.join(mark + name for name in names) + ending
    for row in list_bound(result):
        yield separator.join(write(row[name]) if name in row else "" for name in names) + ending


def write_cell(term: Node) -> str:
    """A spreadsheet must not take text for a formula."""
    text = f"_:{term}" if isinstance(term, BNode) else f"'{term}" if FORMULA.match(term) else str(term)
    return '"' + text.replace('"', '""') + '"' if re.search('[",\r\n]', text) else text


WRITERS: dict[str, Callable[[dict[str, Any]], Iterator[str]]] = {
    "xml": write_xml,
    "json": write_json,
    "csv": lambda result: write_table(result, "", ",", "\r\n", write_cell),
    "tsv": lambda result: write_table(result, "?", "\t", "\n", lambda term: write_key(to_key(term))),
}
