# SPDX-License-Identifier: GPL-3.0-or-later
"""A primary and its synchronous standby, under two hubs."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from support import DAMAGE, Database, wait_for
from support.balancer import Load
from support.platform import Client, addition, encode
from support.postgres import Cluster

AWAITING_STANDBY = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'"


def get_health(hub):
    return Client(hub, "").request("GET", "/health")[0]


@pytest.fixture
def servers():
    """Their operator has turned synchronous_commit off, which hubs must not follow."""
    with Cluster() as primary:
        name = primary.create()
        primary.configure("synchronous_commit", "off")
        with Cluster(primary) as standby:
            primary.configure("synchronous_standby_names", "*")
            wait_for(lambda: primary.sql(name, "SELECT 1 FROM pg_stat_replication WHERE sync_state = 'sync'"))
            yield primary, standby, name


def test_nothing_acknowledged_is_lost(servers, site, console):
    primary, standby, name = servers
    database = Database(site, "shared", standby, name, primary)
    first = site.serve(database)
    hubs = first, site.serve(database, token=first.token)
    refusal = site.run("-w", standby.address(name), "query", status=1).stderr
    assert "read-only" in refusal and standby.password not in refusal

    # While the standby is away a report is neither acknowledged nor shown.
    standby.kill()
    body = encode("Transaction", transactionElements=addition({"name": "unsure"}, operationId="1"))
    with ThreadPoolExecutor() as pool:
        unsure = pool.submit(Client(hubs[0]).fault, "Transaction", body)
        wait_for(lambda: primary.sql(name, f"SELECT 1 {AWAITING_STANDBY}"))
        reader = Client(hubs[1])
        reader.call("Initialize")
        assert reader.call("GetFeature") == []
        wait_for(lambda: get_health(hubs[1]) == 503)
        primary.sql(name, f"SELECT pg_cancel_backend(pid) {AWAITING_STANDBY}")
        assert unsure.result() == (503, "unavailable")

        # The primary has it by now, and still a repeat waits for the standby, even one that renews a session.
        primary.sql(name, "SET synchronous_commit = local; UPDATE sessions SET expiry = expiry - 120000000")
        repeat = pool.submit(reader.request, "POST", "/platform/Transaction", body)
        wait_for(lambda: primary.sql(name, f"SELECT 1 {AWAITING_STANDBY}"))
        standby.start()
        assert repeat.result()[0] == 200

    with Load(hubs) as load:
        load.wait_for_more()
        console.sync(hubs[0])
        primary.kill()
        console.add(DAMAGE, "name=meanwhile")
        assert [get_health(hub) for hub in hubs] == [503, 503]
        for path in ("/platform/GetFeature", "/features/collections", "/wfs"):
            assert Client(hubs[0]).request("GET", path)[0] == 503
        standby.promote()
        load.wait_for_more()

    wait_for(lambda: [get_health(hub) for hub in hubs] == [200, 200])
    assert load.statuses == {200, 503}
    assert console.sync(hubs[0])["pushed"] == 1
    assert console.names() == database.names() == sorted([*load.acknowledged, "meanwhile", "unsure"])
    database.run("check")

    standby.kill()
    standby.start()
    wait_for(lambda: get_health(hubs[1]) == 200)
    assert Client(hubs[1]).transact(addition({})) == ["applied"]


def test_without_the_standby_only_writes_wait(site):
    with Cluster() as primary, ThreadPoolExecutor(60) as pool:
        database = Database(site, "shared", primary, primary.create())
        hub = site.serve(database)
        client = Client(hub, "Bearer " + database.run("user", "add", "nurse", "--role=editor", "--personal").stdout.strip())
        rows = "".join(f"避難所{number},37.{number},137\n" for number in range(2000))
        database.run("import", site.write("shelters.csv", "名称,緯度,経度\n" + rows), "--as", "shelter")
        record = database.add(DAMAGE, "name=橋")
        database.add("honbu:Evacuee", "name=佐藤")
        primary.configure("synchronous_standby_names", "*")
        wait_for(lambda: database.sql("SHOW synchronous_standby_names") == [("*",)])

        def read():
            assert client.request("GET", "/features/collections/shelter/items?limit=10")[0] == 200
            assert len(client.call("GetFeature", condition={"classNames": "honbu:Evacuee"})) == 1
            assert len(client.call("GetSummaryAll", afterCursor=0, maxNum=1)) == 1

        client.call("Initialize")
        read()
        assert client.lock(record)
        assert get_health(hub) == 200

        # The first writer holds the row of the session that it has renewed, and more wait than reads have threads.
        database.sql("SET synchronous_commit = local; UPDATE sessions SET expiry = expiry - 120000000")
        report = pool.submit(client.transact, addition({"name": "held"}))
        wait_for(lambda: database.sql(f"SELECT 1 {AWAITING_STANDBY}"))
        graphs = [pool.submit(Client(hub).request, "DELETE", "/api/v1/rdf-graph-store?default") for _ in range(20)]
        for _ in range(8):
            pool.submit(Client(hub).request, "POST", "/platform/LockFeature",
                        encode("LockFeature", featureIdentifiers={"instanceId": record}))
        read()
        assert client.request("GET", "/api/v1/sparql?query=ASK%7B%7D")[0] == 200
        wait_for(lambda: get_health(hub) == 503)
        client.call("Terminate")
        assert not any(write.done() for write in (report, *graphs))
        assert database.sql("SELECT count(*) FROM locks") == [(0,)]
        assert database.sql("SELECT count(*) FROM audit WHERE action = 'personal'")[0][0] >= 2

        primary.kill()
        primary.start()
        wait_for(lambda: get_health(hub) == 503 and "waits for its standby. Start" in hub.log)
        primary.configure("synchronous_standby_names", "")
        wait_for(lambda: get_health(hub) == 200)
        assert client.transact(addition({})) == ["applied"]
        hub.stop()
