# SPDX-License-Identifier: GPL-3.0-or-later
"""CAP in and out."""

import itertools
from xml.etree import ElementTree

import pytest

from support.cap import alert, info, through_cap_ts

ORDER = "honbu:Evacuation"


def levels(console, clock):
    return sorted((p["area"], p["level"]) for f in console.features("--at", f"2024-01-01T{clock}") for p in [f["properties"]])


def test_an_order_is_read_by_another_library_and_comes_back(site, console):
    order = console.add(ORDER, "area=河井町 <西> & 東", "level=4", "reason=土砂災害のおそれ", "people=120", "issued=2024-01-01T16:30",
                        "--wkt", "POLYGON((136.9 37.3,137 37.3,137 37.4,136.9 37.3))")
    console.add("honbu:Shelter", "name=No order")
    console.run("export", "1.xml", "--format", "cap", "--sender", "bousai@example.jp")
    read, rewritten = through_cap_ts(site.folder / "1.xml")
    [block] = read["info_list"]
    assert (read["sender"], block["event"], block["effective"]) == ("bousai@example.jp", "避難指示", "2024-01-01T16:30:00+09:00")
    assert block["area_list"][0]["polygon_list"] == ["37.3,136.9 37.3,137 37.4,137 37.3,136.9"]

    other = site.workspace("other")
    other.run("import", site.write("rewritten.cap", rewritten))
    [feature] = other.features()
    assert feature["geometry"] == console.records()[order]["geometry"]
    assert {name: feature["properties"][name] for name in ("theme", "area", "level", "people", "issued")} == {
        "theme": "evacuation", "area": "河井町 <西> & 東", "level": "4", "people": 120, "issued": "2024-01-01T16:30:00+09:00"}
    assert console.json("import", "1.xml")["unchanged"] == 1

    console.run("set", order, "level=lifted")
    console.run("export", "2.cap", "--sender", "bousai@example.jp")
    lifting = ElementTree.parse(site.folder / "2.cap")
    assert [lifting.findtext(f".//{{*}}{name}") for name in ("msgType", "responseType", "references")] == [
        "Cancel", "AllClear", f"bousai@example.jp,{read['identifier']},{read['sent']}"]
    other.run("import", "2.cap")
    assert [f["properties"]["level"] for f in other.features()] == ["lifted"]


def test_several_orders_drills_and_what_is_not_public(site, console):
    console.add("honbu:Shelter", "name=No order")
    assert "no evacuation information" in console.refuses("export", "none.cap")
    drill = console.training
    drill.add(ORDER, "area=A", "level=5", "--point", "136.9,37.3")
    drill.add("applic:避難勧告_指示情報", "対象地域=B", "勧告種別=1")
    drill.add("applic:避難勧告_指示情報", "対象地域=C", "勧告種別=3", "配信範囲=2")
    drill.run("delete", drill.add(ORDER, "area=D", "level=4"))
    said = drill.run("export", "all.cap").stderr
    assert "not for the public (1)" in said and "restore it and lift it (1)" in said
    document = ElementTree.parse(site.folder / "all.cap")
    assert document.findtext("{*}status") == "Exercise"
    assert [(i.findtext("{*}severity"), i.findtext(".//{*}circle")) for i in document.iterfind("{*}info")] == [
        ("Extreme", "37.3,136.9 0.000"), ("Moderate", None)]
    (site.folder / "each").mkdir()
    drill.run("export", "each", "--format", "cap")
    other = site.workspace("other")
    assert "drill" in other.run("import", "all.cap", *(site.folder / "each").iterdir()).stderr
    assert (other.count(), other.training.count()) == (0, 2)


@pytest.mark.parametrize("order", itertools.permutations(range(3)))
def test_a_thread_of_messages_in_any_order(site, console, order):
    messages = [alert(1, 10, info("A", "高齢者等避難"), info("B"), info("A", "Evacuate", language="en")),
                alert(2, 12, info("A", "緊急安全確保"), kind="Update", follows=[1]),
                alert(3, 14, kind="Cancel", follows=[1, 2])]
    paths = [site.write(f"{index}.xml", messages[index]) for index in order]
    console.run("import", *paths)
    assert [levels(console, clock) for clock in ("11:00", "13:00", "15:00")] == [
        [("A", "3"), ("B", "4")], [("A", "5"), ("B", "lifted")], [("A", "lifted"), ("B", "lifted")]]
    before = console.dump()
    console.run("import", *paths)
    assert console.dump() == before


def test_the_level_is_the_one_that_the_words_put_in_force(site, console):
    meanings = {"緊急安全確保から避難指示に切り替え": "4", "避難指示（警戒レベル４）を解除し、高齢者等避難を発令": "3",
                "【警戒レベル4】避難指示を解除": "lifted", "【警戒レベル５】緊急安全確保": "5", "大雨警報（警戒レベル3相当）": None,
                "警戒レベル4相当 市町村の避難指示に留意": None}
    console.run("import", site.write("a.cap", alert(1, 10, *(
        info(words, "お知らせ", more=f"<headline>{words}</headline>") for words in meanings))))
    assert {f["properties"]["area"]: f["properties"]["level"] for f in console.features()} == meanings


def test_an_alert_runs_out_unless_an_update_puts_that_off(site, console):
    console.run("import", site.write("1.cap", alert(1, 10, info(more="<expires>2024-01-01T12:00:00+09:00</expires>"))))
    assert [levels(console, clock)[0][1] for clock in ("11:30", "12:30")] == ["4", "lifted"]
    console.run("import", site.write("2.cap", alert(2, 11, info(more="<expires>2024-01-01T15:00:00+09:00</expires>"),
                                                    kind="Update", follows=[1])))
    assert [levels(console, clock)[0][1] for clock in ("12:30", "15:30")] == ["4", "lifted"]


def test_faults_are_named_and_cost_no_more_than_they_must(site, console):
    result = console.run("import", site.write("1.cap", alert(1, 10, info(shape="<polygon>37.3 136.9</polygon>"))),
                         site.write("2.cap", alert(2, 10, info(), status="Draft")))
    assert '"unplaced":1,"rejected":1' in result.stdout
    assert "cannot be read" in result.stderr and "Drafts" in result.stderr


def test_a_point_among_areas_stays_on_the_map(site, console):
    shapes = "<circle>37.3,136.9 1</circle><circle>37.2,136.7 0</circle>"
    console.run("import", site.write("1.cap", alert(1, 10, info(shape=shapes))))
    assert [console.count("--bbox", box) for box in (
        "136.69,37.19,136.71,37.21", "136.89,37.29,136.91,37.31", "136.79,37.24,136.81,37.26")] == [1, 1, 0]


def test_the_published_alerts(console, shared_data):
    console.run("import", *sorted(shared_data.glob("cap/*.cap")))
    found = {f["properties"]["event"]: f for f in console.features("--theme", "evacuation")}
    assert set(found) == {"Fire", "thunderstorm", "Earthquake", "Tsunami Warning", "Flash Flood Watch"}
    assert found["Earthquake"]["geometry"]["coordinates"] == [-88.783, 12.747]
    assert "Usulután" in found["Earthquake"]["properties"]["headline"]
    assert "<br" not in found["Fire"]["properties"]["reason"]
    [tsunami] = console.features("--at", "2011-09-02T12:00:00Z", "--text", "tsunami")
    assert (tsunami["properties"]["level"], tsunami["properties"]["severity"]) == (None, "Extreme")
