# SPDX-License-Identifier: GPL-3.0-or-later
"""Consoles edit and sync in a seeded random order, over a link that loses replies."""

import random

import pytest

from support import DAMAGE, PATIENCE
from support.proxy import Proxy

FIELDS = ["name", "contents", "site"]
SIDES = ["mine", "theirs"]
STEPS = 45


def sync_over_poor_link(workspace, hub, chance):
    with Proxy(hub, lambda path, body: None if chance.random() < 0.15 else body) as link:
        process = workspace.spawn("sync", link.url, env={"HONBU_TOKEN": hub.token})
        _, message = process.communicate(timeout=PATIENCE)
    assert process.returncode == 0 or (process.returncode == 1 and "cannot be reached" in message)


@pytest.mark.parametrize("tiers", [1, 2], ids=["one hub", "a hub under a hub"])
@pytest.mark.parametrize("seed", [1, 2])
def test_all_agree_in_the_end_and_no_edit_is_lost(site, hub, seed, tiers):
    chance = random.Random(seed)
    office = site.hub("office") if tiers == 2 else hub
    links = [(site.workspace("a"), office), (site.workspace("b"), office),
             (site.workspace("c"), hub)]
    if office is not hub:
        links.insert(2, (office.workspace, hub))
    records = [hub.workspace.add(DAMAGE) for _ in range(2)]
    for workspace, upstream in reversed(links):
        workspace.sync(upstream)

    # A value is owed a place in the outcome unless someone who could see it replaced it.
    owed = set()
    for step in range(STEPS):
        workspace, upstream = chance.choice(links)
        if chance.random() < 0.4:
            sync_over_poor_link(workspace, upstream, chance)
            continue
        record, field, value = chance.choice(records), chance.choice(FIELDS), f"edit {step}"
        seen = {workspace.properties(record)[field]}
        seen |= {c[side] for c in workspace.json("conflicts") for side in SIDES}
        workspace.run("set", record, f"{field}={value}")
        owed -= {(record, field, old) for old in seen}
        owed.add((record, field, value))

    for _ in range(4):
        results = [workspace.sync(upstream) for workspace, upstream in links]
    assert all(result["pushed"] == result["pulled"] == result["pending"] == 0 for result in results)

    outcome = hub.workspace.records()
    shown = {(record, field, outcome[record]["properties"][field])
             for record in records for field in FIELDS}
    for workspace, _ in links:
        assert workspace.records() == outcome
        workspace.run("check")
        shown |= {(c["id"], c["field"], c[side])
                  for c in workspace.json("conflicts") for side in SIDES}
    assert owed <= shown
