# SPDX-License-Identifier: GPL-3.0-or-later
"""Files long enough to be read in pieces, stored in bulk, and written in parts."""

import contextlib
import json
import os
import pty
import select
import signal
import sqlite3
import xml.etree.ElementTree as ElementTree

import pytest
import rdflib

from support import PATIENCE

ROWS = 5000
# Brings the file past the sizes at which it is streamed, and an empty workspace is filled.
PADDING = "あ" * 100
HEADING = "名称,住所,緯度,経度,収容人数,備考\r\n"


def shelter(number, capacity=None):
    return (f'第{number}公民館,輪島市河井町{number},{37 + number / 1e5:.5f},136.9,{capacity or number},'
            f'"{PADDING}\n""{number}"",{PADDING}"\r\n')


def table(rows=ROWS):
    return HEADING + "".join(map(shelter, range(1, rows + 1)))


def counts(added=0, updated=0, unchanged=0):
    return {"added": added, "updated": updated, "unchanged": unchanged, "unplaced": 0, "rejected": 0}


def test_a_long_table_gives_the_records_that_a_short_one_does(site, console):
    twin = shelter(ROWS - 1)
    assert console.json("import", site.write("避難所.csv", (table() + twin).encode("cp932"))) == counts(ROWS + 1)
    assert console.sql("PRAGMA journal_mode") == [("wal",)]
    assert console.sql("SELECT count(*) FROM sqlite_schema WHERE name = 'versions_by_record'") == [(1,)]
    assert console.sql("SELECT count(*) FROM outbox") == [(ROWS + 1,)]
    assert console.sql("SELECT count(*) FROM versions WHERE fields ->> 'notes' = ?1 || char(10) || '\"'"
                       " || (fields ->> 'capacity') || '\",' || ?1", PADDING) == [(ROWS + 1,)]
    console.run("check")

    short = HEADING + shelter(1) + shelter(ROWS) + twin + twin
    assert console.json("import", site.write("避難所.csv", short)) == counts(unchanged=4)
    later = table().replace(shelter(4321), shelter(4321, 7)) + shelter(ROWS + 1)
    assert console.json("import", site.write("避難所.csv", later.encode("utf-16"))) == counts(1, 1, ROWS - 1)
    assert console.json("import", "--undo") | {"files": ""} == {"files": "", "removed": 1, "restored": 1, "kept": 0}
    assert console.json("import", "--undo")["removed"] == ROWS + 1
    assert console.count() == 0
    console.run("check")


def test_a_fault_far_into_a_file_is_named_and_leaves_nothing(site, console):
    console.add("honbu:Shelter", "name=before")
    last_line = 2 * ROWS + 2
    for ending, cause in [(b"\xff\xff,,,,,\n", f"At line {last_line} it is cut short, or is not text"),
                          (b'a,"b\n', f"quotation mark on line {last_line} is never closed")]:
        assert cause in console.refuses("import", site.write("避難所.csv", table().encode() + ending))


def test_a_corrected_row_finds_its_record_among_hundreds_of_namesakes(site, console):
    def halls(address, shift):
        return site.write("避難所.csv", "名称,住所,緯度,経度\n" + "".join(
            f"中央公民館,{address(number)},{37 + number / 500 + shift(number):.5f},136.9\n" for number in range(300)))

    console.run("import", halls(lambda number: f"輪島市河井町{number}番地", lambda number: 0))
    # The even ones keep their address, spelt anew, and move far; the odd ones change it, and move 30 m.
    corrected = halls(lambda number: f"石川県輪島市{'本町' if number % 2 else '河井町'}{number}",
                      lambda number: 0.00027 if number % 2 else 1)
    assert console.json("import", corrected) == counts(updated=300)


def test_long_geojson_is_read_as_it_goes(site, console):
    features = [{"type": "Feature", "geometry": {"type": "Point", "coordinates": [136.9, 37 + number / 1e4]},
                 "properties": {"名称": f"第{number}公民館", "備考": PADDING * 6}} for number in range(700)]
    features[-1]["properties"]["収容人数"] = 9
    text = json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()

    assert console.json("import", site.write("避難所.geojson", text)) == counts(700)
    assert console.features("--text", "第699公民館")[0]["properties"]["capacity"] == 9
    assert "cut short" in console.refuses("import", site.write("避難所.geojson", text[:-40]))


def test_rdf_and_standard_files_written_in_parts_are_whole(site, console):
    rows = "".join(f"第{number}公民館,37.4,136.9\n" for number in range(510))
    console.run("import", site.write("避難所.csv", "名称,緯度,経度\n" + rows))
    graphs = []
    for extension, syntax in [("nt", "nt"), ("ttl", "turtle"), ("rdf", "xml")]:
        console.run("export", f"all.{extension}")
        graphs.append(set(rdflib.Graph().parse(site.folder / f"all.{extension}", format=syntax).subjects()))
    assert graphs[0] == graphs[1] == graphs[2] and len(graphs[0]) >= 510

    # Each ampersand takes five bytes of XML.
    rows = "".join(f"第{number}公園,37.5,136.9,{'&' * 19000}\n" for number in range(90))
    console.run("import", site.write("避難所.csv", "名称,緯度,経度,備考\n" + rows))
    assert "was not checked" in console.run("export", "all.xml", "--format", "mlit").stderr
    assert len(ElementTree.parse(site.folder / "all.xml").findall(".//{*}record")) == 600


def read_until(terminal, words):
    shown = b""
    while words.encode() not in shown:
        assert select.select([terminal], [], [], PATIENCE)[0], shown
        shown += os.read(terminal, 1024)


@pytest.mark.parametrize("command, title", [(["more-shelters.csv"], "Importing"), (["--undo"], "Undoing")])
def test_a_terminal_shows_progress_and_ctrl_c_changes_nothing(site, console, command, title):
    console.run("import", site.write("shelters.csv", table(2)))
    site.write("more-shelters.csv", table(4))
    before = console.dump()
    terminal, program_end = pty.openpty()

    # The command waits for this lock, and so is still running when it is interrupted.
    with contextlib.closing(sqlite3.connect(console.path)) as database:
        database.execute("BEGIN IMMEDIATE")
        process = console.spawn("import", *command, stderr=program_end)
        read_until(terminal, title)
        process.send_signal(signal.SIGINT)
        read_until(terminal, "Cancelling")
    read_until(terminal, "Nothing was changed")
    assert process.wait(PATIENCE) == 1
    assert console.dump() == before
    os.close(terminal)
    os.close(program_end)


def test_a_workspace_whose_filling_was_cut_short_gets_its_log_back(console):
    console.add("honbu:Shelter", "name=before")
    assert console.sql("PRAGMA journal_mode = DELETE") == [("delete",)]
    assert console.count() == 1
    assert console.sql("PRAGMA journal_mode") == [("wal",)]


def test_rows_are_placed_by_name_once_the_names_are_indexed(site, console):
    # Enough titles are passed over for the last rows to be looked up in the index.
    listed = "".join(f"第{number}号倉庫,37.1,136.5\n" for number in range(4000))
    console.run("import", site.write("避難所.csv", f"名称,緯度,経度\n{listed}七尾市立山王小学校(体育館),37.04,136.97\n"))
    sites = ["どこか"] * 510 + ["山王小", "七尾市立山王小学校体育館の前"]
    rows = "".join(f"件{number},{place}\n" for number, place in enumerate(sites))

    assert console.json("import", site.write("被害.csv", f"名称,場所\n{rows}"))["unplaced"] == 510
    assert [feature["geometry"]["coordinates"] for feature in console.features("--theme", "damage", "--text", "山王")] == [
        [136.97, 37.04]] * 2


@pytest.mark.parametrize("first, encoding", [("ｱｲ", "cp932"), ("ﾃｽ", "cp932"), ("a", "cp932"), ("亜", "euc-jp")])
def test_the_encoding_is_the_one_that_fits_the_whole_file(site, console, first, encoding):
    """In CP932, ｱｲ is sound EUC-JP too, and ﾃｽ sound UTF-8."""
    rows = "".join(f"n{n},37.3,136.9,{'x' * 5000}\n" for n in range(450))
    text = f"name,lat,lon,notes\n{first},37.3,136.9,\n{rows}河井小学校,37.3,136.9,\n"
    assert console.json("import", site.write("a.csv", text.encode(encoding)), "--as", "shelter") == counts(452)
    assert {first, "河井小学校"} <= set(console.names())
