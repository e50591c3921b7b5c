# SPDX-License-Identifier: GPL-3.0-or-later
"""What every command has in common: help, exit codes, language, and the list of classes."""

import json
import re

import pytest

from support import DAMAGE, HAZARD, RESTRICTION, SHELTER

COMMANDS = ("demo classes add set delete restore history query import export render fax user "
            "serve sync conflicts resolve check").split()
SOME_ID = "00000000-0000-4000-8000-000000000000"


def test_help_lists_every_command(site):
    listed = re.findall(r"^  ([a-z]+) ", site.run("--help").stdout, re.MULTILINE)
    assert set(COMMANDS) <= set(listed)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(site, command):
    assert f"honbuctl [OPTION…] {command}" in site.run(command, "--help").stdout


def test_version(site):
    assert re.fullmatch(r"honbuctl \d+\.\d+\.\d+\n", site.run("--version").stdout)


@pytest.mark.parametrize("arguments", [
    [], ["frobnicate"], ["--frobnicate"], ["query", "--frobnicate"], ["query", "extra"],
    ["query", "--theme", "none"], ["query", "--class", "none"], ["query", "--bbox", "1,2,3"],
    ["query", "--bbox", "137,37,136,38"], ["query", "--at", "soon"],
    ["add"], ["add", DAMAGE, "name"], ["add", DAMAGE, "--point", "east"],
    ["add", DAMAGE, "--point", "137,37", "--wkt", "POINT(137 37)"],
    ["set"], ["delete"], ["history"], ["import"], ["import", "a.csv", "--as", "none"], ["export"],
    ["render", "a.png", "--size", "10x10"], ["render", "a.png", "--bbox", "136,37,137,38"],
    ["render", "a.png", "--bbox", "136,37,137,38", "--size", "0x10"],
    ["fax"], ["fax", "accept"], ["fax", "a.tif", "--gcp", "1,2,3"], ["sync"],
    ["user", "add", "sato"], ["user", "add", "sato", "--role", "chief"], ["user", "rename", "a"],
    ["resolve", SOME_ID, "name", "both"],
], ids=" ".join)
def test_wrong_usage_exits_2(console, arguments):
    console.refuses(*arguments, status=2)


def test_a_workspace_must_be_named(site):
    assert "-w" in site.run("query", status=2).stderr


@pytest.mark.parametrize("arguments", [
    ["query"], ["check"], ["conflicts"], ["history", SOME_ID], ["export", "a.geojson"],
], ids=" ".join)
def test_reading_creates_no_workspace(console, arguments):
    assert "no workspace" in console.refuses(*arguments)


def test_a_result_that_cannot_be_printed_is_a_failure(console):
    console.add(DAMAGE)
    with open("/dev/full", "w") as full:
        console.run("query", stdout=full, status=1)
        console.run("query", "--count", stdout=full, status=1)


@pytest.mark.parametrize("locale", [{"LANG": "ja_JP.UTF-8"}, {"LANGUAGE": "ja"}], ids=str)
def test_speaks_japanese_even_where_the_locale_is_not_generated(console, locale):
    assert "被害規模" in console.refuses("add", DAMAGE, "scale=9", env=locale)


def test_japanese_arguments_survive_the_c_locale(console):
    plain = {"LANG": "C", "LC_ALL": "C"}
    console.run("add", DAMAGE, "name=輪島港", "--disaster", "能登", env=plain)
    found = console.json("query", "--text", "輪島", "--disaster", "能登", env=plain)
    assert [feature["properties"]["name"] for feature in found["features"]] == ["輪島港"]


def test_classes_have_the_fields_that_scripts_count_on(site):
    classes = {entry["name"]: entry for entry in json.loads(site.run("classes").stdout)}
    promised = {
        DAMAGE: ("damage", {"name", "contents", "site", "scale", "human", "traffic", "date"}),
        SHELTER: ("shelter", {"name", "address", "capacity", "evacuees", "status"}),
        RESTRICTION: ("restriction", {"name"}),
        HAZARD: ("hazard", set()),
    }
    for name, (theme, fields) in promised.items():
        assert classes[name]["theme"] == theme
        assert fields <= {field["name"] for field in classes[name]["fields"]}
    for entry in classes.values():
        assert entry["parent"] is None or entry["parent"] in classes
        for field in entry["fields"]:
            assert isinstance(field["type"], str) and isinstance(field["required"], bool)
