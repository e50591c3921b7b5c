# SPDX-License-Identifier: GPL-3.0-or-later
"""Setting a database up, what is refused, and what other programs find in it."""

import json

import psycopg2
import pytest

from support import DAMAGE, POSTGRESQL_ONLY_TABLES, SHELTER, region
from support.postgres import find_free_port


def test_the_two_stores_have_the_same_tables_and_columns(database, console):
    types = {"bigint": "INTEGER", "double precision": "REAL", "text": "TEXT", "bytea": "BLOB"}
    for workspace in (database, console):
        workspace.add(DAMAGE)

    in_file = console.sql("SELECT t.name, c.name, c.type, c.\"notnull\" OR c.pk > 0"
                          " FROM sqlite_schema t, pragma_table_info(t.name) c"
                          " WHERE t.type = 'table' AND t.name NOT LIKE 'sqlite%' ORDER BY t.name, c.cid")
    in_database = database.sql(
        "SELECT table_name, column_name, data_type, is_nullable = 'NO' FROM information_schema.columns"
        " JOIN information_schema.tables USING (table_schema, table_name) WHERE table_schema = 'honbu'"
        " AND table_type = 'BASE TABLE' AND column_name NOT IN ('rowid', 'geom') ORDER BY 1, ordinal_position")
    assert in_file == [(table, column, types[kind], required) for table, column, kind, required
                       in in_database if table not in POSTGRESQL_ONLY_TABLES]
    assert database.sql("SELECT format FROM state") == console.sql("PRAGMA user_version")


def test_commands_answer_as_they_do_from_a_file(site, database, console):
    """The drill has most classes, telegrams, faxes and a timeline in it."""
    console.run("demo")
    region.load(console)
    console.run("move", database.address)
    for command in (["query"], ["query", "--bbox", "136.8,37.3,137,37.5", "--text", "橋"],
                    ["query", "--at", "2030-01-01T00:00", "--theme", "shelter"], ["outbox"],
                    ["conflicts"], ["pack", "list"], ["fax", "list"], ["locate", "輪島市河井町"],
                    ["locate", "国道249号 12.3kp"], ["disaster", "list"]):
        assert database.training.run(*command).stdout == console.training.run(*command).stdout, command

    pictures = []
    for workspace in (database, console):
        workspace.training.run("render", "map.png", "--bbox", "136.88,37.36,136.92,37.40", "--size", "400x300")
        pictures.append((site.folder / "map.png").read_bytes())
    assert pictures[0] == pictures[1]


def test_a_hubs_own_commands(site, database):
    rows = "名称,住所,緯度,経度,想定収容人数\n" + "".join(f"第{n}小学校,輪島市,37.{n}1,136.9,120\n" for n in range(255))
    table = site.write("shelters.csv", rows)
    assert "no workspace" in database.refuses("query")
    region.load(database)
    assert database.json("import", table, "--as", "shelter", "--dry-run")["added"] == 255
    assert database.json("import", table, "--as", "shelter")["added"] == 255
    site.write("shelters.csv", rows.replace(",120", ",130", 2))
    counts = database.json("import", table, "--as", "shelter")
    assert (counts["updated"], counts["unchanged"]) == (2, 253)
    database.run("export", "out.geojson")
    assert len(json.loads((site.folder / "out.geojson").read_text())["features"]) == 255
    database.run("import", "--undo")
    assert {feature["properties"]["capacity"] for feature in database.features()} == {120}
    database.add(DAMAGE, "name=bridge", "--attach", site.write("photo.jpg", b"photo"))
    database.run("check")

    backup = site.workspace("backup")
    database.run("backup", backup.path)
    assert backup.records() == database.records()
    assert backup.sql("SELECT content FROM blobs") == [(b"photo",)]
    assert sorted(path.name for path in site.folder.glob("backup*")) == ["backup.honbu"]
    backup.run("check")
    assert "move" in database.refuses("backup", "--restore", backup.path)

    database.sql("UPDATE blobs SET content = 'other'; DELETE FROM leaves")
    problems = database.run("check", status=1)
    assert "hash" in problems.stdout + problems.stderr and "index" in problems.stdout + problems.stderr


def test_other_programs_find_geometry_and_no_more_than_they_are_granted(database):
    road = database.add(DAMAGE, "name=road", "--wkt", "LINESTRING(136.9 37.3,136.9 37.4)")
    database.run("set", road, "name=main road")
    database.add(SHELTER, "name=far", "--point", "140,38")
    database.add("honbu:Evacuee", "name=private", "--point", "136.9,37.35")
    database.training.add(DAMAGE, "name=drill", "--point", "136.9,37.35")
    database.run("delete", database.add(DAMAGE, "name=deleted", "--point", "136.9,37.35"))

    nearby = "WHERE ST_Intersects(geom, ST_MakeEnvelope(136, 37, 137, 38, 6668))"
    assert database.sql(f"SELECT fields ->> 'name', ST_SRID(geom) FROM records {nearby} ORDER BY 1") == [
        ("main road", 6668), ("private", 6668)]
    assert "versions_by_place" in str(database.sql(f"SET enable_seqscan = off; EXPLAIN SELECT 1 FROM records {nearby}"))

    database.sql("CREATE ROLE gis LOGIN; GRANT USAGE ON SCHEMA honbu TO gis; GRANT SELECT ON open_records TO gis")
    assert database.cluster.sql(database.name, "SELECT fields ->> 'name' FROM open_records ORDER BY 1",
                                user="gis") == [("far",), ("main road",)]
    with pytest.raises(psycopg2.errors.InsufficientPrivilege):
        database.cluster.sql(database.name, "SELECT * FROM records", user="gis")


def test_each_refusal_names_its_cause_and_never_the_password(site, database):
    cluster = database.cluster
    secret = cluster.password
    database.add(DAMAGE)
    database.sql("UPDATE state SET format = 99")

    for address, cause in {
        database.address: "newer Honbu",
        cluster.address(cluster.create("OWNER honbu TEMPLATE template0")): "CREATE EXTENSION postgis",
        cluster.address(cluster.create("OWNER postgres")): "privilege",
        cluster.address(cluster.create("TEMPLATE template0 ENCODING EUC_JP LOCALE 'C'")): "UTF8",
        cluster.address("absent"): "does not exist",
        database.address.replace(secret, secret + "0"): "authentication failed",
        f"postgres://127.0.0.1:{find_free_port()}/hub?password={secret}": "Connection refused",
        database.address.replace(secret, f"a@{secret}"): "percent-encoded",
        database.address.replace(secret, f"a/{secret}"): "percent-encoded",
        database.address + "?colour=red": "cannot be read",
        # No resolver knows a name with an empty label, so nothing is asked even if the guard fails.
        f"postgresql://honbu:{secret}@127.0.0.1:{cluster.port},a..invalid/hub": "HONBU_OFFLINE",
    }.items():
        [message] = site.run("-w", address, "user", "add", "a", "--role", "admin", status=1).stderr.splitlines()
        assert cause in message and secret not in message

    for arguments in (["-w", "a.honbu", "bundle", database.address], [database.address, "serve"]):
        assert secret not in site.run(*arguments, status=2).stderr
    assert [path.name for path in site.folder.iterdir()] == [".environment"]


def test_a_socket_serves_as_well(site, database):
    address = f"postgresql:///{database.name}?host={database.cluster.folder}&port={database.cluster.port}&user=honbu"
    site.run("-w", address, "add", DAMAGE, "name=by socket")
    assert database.names() == ["by socket"]
