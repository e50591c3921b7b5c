# SPDX-License-Identifier: GPL-3.0-or-later
"""Packs that come as a file, from a hub or from a server of tiles."""

import io
import random

from PIL import Image

from support import DAMAGE, island
from support.map_server import DEEP
from support.proxy import BrokenOff, Proxy

AREA = ("--bbox", "136.88,37.36,136.92,37.40")


def contents(workspace):
    """Every row of every pack, whatever its pack is numbered."""
    return {table: sorted((row[1:] for row in workspace.sql(
        f"SELECT t.{', t.'.join(workspace.columns(table))}, p.name, p.digest, p.credit"
        f" FROM {table} t JOIN packs p ON p.id = t.pack")), key=repr)
            for table in ("shapes", "coverage", "areas", "places", "tiles")}


def test_a_pack_file_carries_the_packs_and_no_records(site, console, tmp_path):
    console.add(DAMAGE, "name=private report")
    console.run("pack", "add", island.write_island(tmp_path / "downloads"),
                island.write_mbtiles(tmp_path / "town.mbtiles", island.make_tiles()))
    stick = tmp_path / "stick"
    stick.mkdir()
    console.run("pack", "export", stick / "noto.honbupack")
    assert [path.name for path in stick.iterdir()] == ["noto.honbupack"]
    written = (stick / "noto.honbupack").read_bytes()
    assert b"private report" not in written

    laptop = site.workspace("laptop")
    assert "damaged" in laptop.refuses("pack", "add", site.write("cut.honbupack", written[:-8192]))
    assert laptop.json("pack", "add", stick / "noto.honbupack")["added"] == 10
    assert contents(laptop) == contents(console) and all(contents(laptop).values())
    assert (stick / "noto.honbupack").read_bytes() == written

    assert "no pack file" in console.refuses("pack", "export", laptop.path)
    assert "not a backup" in laptop.refuses("backup", stick / "noto.honbupack", "--restore")


def test_a_pull_keeps_what_came_whole_and_the_next_fetches_only_the_rest(console, hub, tmp_path):
    Image.frombytes("RGB", (256, 256), random.Random(1).randbytes(3 * 256 * 256)).save(noise := io.BytesIO(), "PNG")
    hub.workspace.run("pack", "add", island.write_boundaries(tmp_path / "n03.geojson"), island.write_mbtiles(
        tmp_path / "photo.mbtiles", [(13, 7210, 3170 + row, noise.getvalue()) for row in range(15)]))
    viewer = {"HONBU_TOKEN": hub.workspace.add_user("viewer", "viewer")}
    console.add(DAMAGE)
    assert "token" in console.refuses("pack", "pull", hub.url, env={"HONBU_TOKEN": "wrong"})

    def break_second_part(path, body):
        return BrokenOff(body[:1000]) if "from=" in path and not path.endswith("from=0") else body

    with Proxy(hub, break_second_part) as link:
        console.run("pack", "pull", link.url, env=viewer, status=1)
    assert console.sql("SELECT kind FROM packs") == [("boundaries",)]

    with Proxy(hub) as link:
        assert console.json("pack", "pull", link.url, env=viewer) == {"added": 1, "updated": 0, "unchanged": 1, "skipped": 0}
    assert len([path for path in link.paths if "from=" in path]) == 2
    assert contents(console) == contents(hub.workspace)


def test_an_areas_tiles_are_saved_once_the_user_vouches_for_the_terms(console, map_server):
    source = map_server.url + "/tiles/{z}/{x}/{y}"
    console.add(DAMAGE)
    assert "--terms-allow" in console.refuses("pack", "save-tiles", source, *AREA, "--zoom", "12")
    assert "limit is 20000" in console.refuses("pack", "save-tiles", source, "--bbox", "136,36,138,38",
                                               "--zoom", "8-18", "--terms-allow")
    planned = console.json("pack", "save-tiles", source, *AREA, "--zoom", "11-12", "--dry-run")["tiles"]
    assert map_server.requests == []

    console.run("pack", "save-tiles", source, *AREA, "--zoom", "11-12", "--terms-allow", "--credit", "Town")
    assert console.sql("SELECT count, credit FROM packs") == [(planned, "Town")]
    assert DEEP in island.View(console, (136.75, 37.3, 137.05, 37.46)).around(136.91, 37.39)
    assert len(map_server.requests) == planned

    assert "other than a map picture" in console.refuses(
        "pack", "save-tiles", map_server.url + "/login/{z}/{x}/{y}", *AREA, "--zoom", "12", "--terms-allow")
