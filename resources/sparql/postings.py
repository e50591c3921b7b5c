# SPDX-License-Identifier: GPL-3.0-or-later
"""Chooses between what was posted and what Honbu says of the records that it became.

What was posted is served as it came, in place of Honbu's words for the same thing, until the record
says otherwise. src/rdf/honbu-posting.c adds the notes by which this is known.
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from statements import Statements, Triple

NOTE, PILOT = "urn:honbu:posting:", "http://opendatafordisasters.jp/"
OWN, SCHEMA, DC = "urn:honbu:dictionary:honbu#", "http://schema.org/", "http://purl.org/dc/terms/"
GEO, EV = "http://www.w3.org/2003/01/geo/wgs84_pos#", PILOT + "evacuation/"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
LABEL = "http://www.w3.org/2000/01/rdf-schema#label"
SAME_AS = "http://www.w3.org/2002/07/owl#sameAs"

# Where a record has what these were read into.
READ_INTO = {
    SCHEMA + "name": LABEL, DC + "title": LABEL, EV + "status": OWN + "status",
    EV + "capacity": OWN + "capacity", SCHEMA + "maximumAttendeeCapacity": OWN + "capacity",
    SCHEMA + "latitude": GEO + "lat", SCHEMA + "longitude": GEO + "long", GEO + "lon": GEO + "long",
    "http://www.opengis.net/ont/geosparql#asWKT": GEO + "lat",
}
CALL, NOTES = (OWN + "status", OWN + "extra.開設状況の日時"), OWN + "notes"
SHELTER_KIND = OWN + "extra.避難所区分"
MAX_SHARED = 16  # of a call's own statements, which each of its shelters repeats

Values = dict[str, set[str]]


@dataclass
class Claim:
    """What one posting says of one record."""

    spellings: dict[str, str]
    was: Values = field(default_factory=lambda: defaultdict(set))  # the record, as it made it
    own: list[Triple] = field(default_factory=list)
    parts: list[Triple] = field(default_factory=list)
    calls: list[Triple] = field(default_factory=list)

    def spell(self, term: str) -> str:
        return self.spellings.get(term, term)

    def holds(self, now: Values, *predicates: str) -> bool:
        return all(self.was.get(p) == now.get(p) for p in predicates)

    def stands(self, now: Values, predicate: str, value: str) -> bool:
        p = self.spell(predicate)
        if p == TYPE:
            is_kind = self.spell(value).startswith(EV) and value not in now[TYPE]
            return not is_kind or self.holds(now, SHELTER_KIND)
        return p in (SAME_AS, DC + "source") or self.holds(now, p if p in self.was else READ_INTO.get(p, p))


def split(terms: list[str]) -> Iterator[Triple]:
    each = iter(terms)
    return zip(each, each, each)


def sort_out(terms: list[str]) -> tuple[dict[str, Claim], list[Triple]]:
    """A posting's claims by record, and the statements that depend on none."""
    spellings: dict[str, str] = {}
    claims: dict[str, Claim] = defaultdict(lambda: Claim(spellings))
    homes: dict[str, tuple[Claim, str]] = {}
    said, rest = [], []
    for s, p, o in split(terms):
        if not p.startswith(NOTE):
            said.append((s, p, o))
        elif p == NOTE + "means":
            spellings[s] = o
        elif p.startswith(NOTE + "was:"):
            claims[s].was[p.removeprefix(NOTE + "was:")].add(o)
        elif p.removeprefix(NOTE) in ("own", "parts", "calls"):
            homes[s] = claims[o], p.removeprefix(NOTE)
    callers = defaultdict(list)
    for s, _, o in said:
        if s not in homes and o in homes and homes[o][1] == "calls":
            callers[s].append(homes[o][0])
    shared: dict[str, int] = defaultdict(int)
    for triple in said:
        s, _, o = triple
        if s in homes:
            getattr(*homes[s]).append(triple)
        elif o in homes:
            claim, role = homes[o]
            (claim.calls if role == "calls" else claim.parts).append(triple)
        elif s in callers and shared[s] < MAX_SHARED:
            shared[s] += 1
            for claim in callers[s]:
                claim.calls.append(triple)
        else:
            rest.append(triple)
    return {name.removeprefix("urn:uuid:"): claim for name, claim in claims.items()}, rest


def list_terms(triples: Iterable[Triple]) -> set[str]:
    return {p for _, p, _ in triples if p.startswith(PILOT)}


def drop_view(triples: list[Triple], name: str) -> list[Triple]:
    """Leaves what is said of the record itself in other terms than the pilot's."""
    return [(s, p, o) for s, p, o in triples if s == name and not (o if p == TYPE else p).startswith(PILOT)]


def list_statuses(triples: list[Triple], spell: Callable[[str], str] = str) -> set[str]:
    return {o.partition(" ")[2] for _, p, o in triples if spell(p) == EV + "status"}


def choose_calls(claims: list[Claim], now: Values, words: set[str]) -> list[Triple]:
    """All that were posted, unless the shelter's status has since been changed some other way.

    `words` has that status as Honbu would call it, which a count of evacuees may change.
    """
    latest = [claim for claim in claims if claim.calls and claim.holds(now, *CALL) and (
        claim.holds(now, OWN + "evacuees") or words & list_statuses(claim.calls, claim.spell))]
    if not latest:
        return []
    calls = [triple for claim in claims for triple in claim.calls]
    if any(claim.holds(now, NOTES) for claim in latest):
        return calls
    states = {s for claim in latest for s, p, _ in claim.calls if claim.spell(p) == EV + "status"}
    outdated = {t for claim in latest for t in claim.calls if claim.spell(t[1]) == DC + "description"}
    return [triple for triple in calls if triple not in outdated] + [
        (state, DC + "description", notes) for state in states for notes in now.get(NOTES, ())]


def reconcile(triples: list[Triple], claims: list[Claim]) -> list[Triple]:
    name, now = triples[0][0], defaultdict(set)
    for s, p, o in triples:
        if s == name:
            now[p].add(o)
    own = [t for claim in claims for t in claim.own if claim.stands(now, t[1], t[2])]
    parts = [triple for claim in claims for triple in claim.parts]
    parts += choose_calls(claims, now, list_statuses(triples))
    said = {p for s, p, _ in own if s == name} - {TYPE, SAME_AS}
    if list_terms(parts) & list_terms(t for t in triples if t[0] != name):
        triples = [triple for triple in triples if triple[0] == name]
    return own + parts + [(s, p, o) for s, p, o in triples if s != name or p not in said]


class Units:
    """Passes records and postings on to the store, once it is known what is to be served of each."""

    def __init__(self, store: Statements) -> None:
        self.store = store
        self.records: dict[str, list[str]] = {}
        self.claims: dict[str, dict[str, Claim]] = defaultdict(dict)  # by record, then by posting
        self.claimed: dict[str, list[str]] = {}
        self.terms: dict[str, dict[str, set[str]]] = defaultdict(dict)  # by graph, then by posting
        self.used: dict[str, set[str]] = {}
        self.sources: dict[str, set[str]] = defaultdict(set)
        self.members: set[str] = set()  # those that are not claimed came in Honbu's own terms
        self.stale: set[str] = set()

    def replace(self, key: str, graph: str | None, members: list[str], terms: list[str]) -> None:
        if key in self.store.postings:
            self.terms[self.store.postings[key][0]].pop(key)
            self.store.set(key, None, [], [])
        for record in self.claimed.pop(key, []):
            del self.claims[record][key]
            self.stale.add(record)
        if graph is None:
            self.records[key] = list(map(sys.intern, terms))
            self.stale.add(key)
            return
        claims, rest = sort_out(terms)
        for record, claim in claims.items():
            self.claims[record][key] = claim
        self.claimed[key] = list(claims)
        self.stale.update(claims)
        self.members.update(members)
        self.terms[graph][key] = list_terms(rest)
        self.store.set(key, graph, members, [term for triple in rest for term in triple])

    def choose(self, key: str) -> list[str]:
        """A reading, figure, track or telegram is the posting's for as long as that is its source."""
        terms = self.records.get(key, [])
        if not terms:
            return terms
        if self.claims.get(key):
            triples = reconcile(list(split(terms)), list(self.claims[key].values()))
        else:
            source = next((o.split(" ")[1] for _, p, o in split(terms) if p == DC + "source"), "")
            self.sources[source].add(key)
            if not self.used.get(source) or self.used[source].isdisjoint(terms[1::3]) or key in self.members:
                return terms
            triples = drop_view(list(split(terms)), terms[0])
        return [term for triple in triples for term in triple]

    def settle(self) -> None:
        """Call it before a query."""
        for graph, postings in self.terms.items():
            used = {term for terms in postings.values() for term in terms}
            if used != self.used.get(graph):
                self.used[graph] = used
                self.stale |= self.sources[graph]
        for key in sorted(self.stale - self.store.postings.keys()):
            self.store.set(key, None, [], self.choose(key))
        self.stale.clear()
