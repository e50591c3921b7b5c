# SPDX-License-Identifier: GPL-3.0-or-later
"""Merging, disasters, repeated fields and the evacuee roll."""

from support import DAMAGE, HAZARD, RESTRICTION, SHELTER

EVACUEE = "honbu:Evacuee"


def test_merging_keeps_all_that_both_said(site, console):
    kept = console.add(DAMAGE, "name=橋", "contents=段差", "scale=3")
    other = console.add(DAMAGE, "--point", "136.9,37.39", "--attach", site.write("a.txt", "memo"),
                        "name=橋", "contents=欄干も破損", "scale=2", "human=true")
    closure = console.add(RESTRICTION, f"damage={other}")
    console.run("merge", kept, other)

    [merged] = console.features("--theme", "damage")
    assert merged["id"] == kept and merged["geometry"]["coordinates"] == [136.9, 37.39]
    assert merged["properties"].items() >= {
        "contents": "段差\n欄干も破損", "scale": "2", "human": True,
        "extra.alsoReported": "Scale: Moderate"}.items()
    assert "a.txt" in str(merged["properties"]["honbu:attachments"])
    assert console.properties(closure)["damage"] == kept
    assert "same kind" in console.refuses("merge", kept, closure)


def test_shelters_facilities_and_zones_outlive_a_disaster(console):
    console.run("disaster", "open", "地震")
    console.add(DAMAGE, "--disaster", "地震", "name=橋")
    for lasting in (SHELTER, HAZARD, "mlit:RoadFacilities"):
        console.add(lasting, "name=常設")
    console.run("disaster", "close", "地震")
    console.run("disaster", "open", "豪雨")

    assert console.json("disaster", "list") == [
        {"name": "豪雨", "closed": False}, {"name": "地震", "closed": True}]
    assert console.names("--disaster", "豪雨") == ["常設"] * 3
    assert console.count("--disaster", "地震") == console.count() == 4
    assert console.training.json("disaster", "list") == []
    assert "台風" in console.refuses("disaster", "close", "台風")


def test_a_field_repeats_only_as_its_dictionary_allows(console):
    task = console.add("mlit:Activity", "content=巡回", "content[2]=給水")
    assert console.properties(task)["content[2]"] == "給水"
    assert "name[2]" in console.refuses("set", task, "name[2]=x")


def test_a_value_longer_than_the_standard_allows_is_refused(console):
    assert "12" in console.refuses("add", "applic:避難所情報", "都道府県=" + "県" * 13)


def test_a_roll_is_filled_from_a_resident_list_and_people_check_in_and_out(site, console):
    residents = "住民名簿\r\n氏名,フリガナ,生年月日,性別,住所\r\n髙橋 花子,タカハシ ハナコ,昭和２２年４月１日,女,河井町1\r\n"
    assert console.json("import", site.write("list.csv", residents.encode("cp932")))["added"] == 1
    [person] = console.features("--class", EVACUEE)
    assert person["properties"].items() >= {"born": "1947-04-01", "sex": "2", "stay": None}.items()

    console.run("set", person["id"], "stay=in", f"shelter={console.add(SHELTER, 'name=小学校')}")
    console.run("set", person["id"], "stay=out")
    after = console.properties(person["id"])
    assert after["checkedIn"] <= after["checkedOut"]
    assert console.json("import", "list.csv")["unchanged"] == 1


def test_search_finds_one_or_two_characters_anywhere(console):
    console.add(DAMAGE, "name=河井町の橋", "contents=欄干が破損")
    console.add(DAMAGE, "name=門前町")
    assert [console.count("--text", text) for text in ("町", "橋", "干が", "井橋")] == [2, 1, 1, 0]


def test_search_passes_over_spaces_and_the_kind_of_kana(console):
    console.add(EVACUEE, "name=山田\u3000太郎", "reading=ﾔﾏﾀﾞ ﾀﾛｳ")
    console.add(EVACUEE, "name=山田花子", "reading=やまだはなこ")
    texts = ("山田太郎", "山田 花子", "やまだたろう", "ヤマダ ハナコ", "やまだ", "太郎やまだ")
    assert [console.count("--text", text) for text in texts] == [1, 1, 1, 1, 2, 0]
