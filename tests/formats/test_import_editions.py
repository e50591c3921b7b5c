# SPDX-License-Identifier: GPL-3.0-or-later
"""Later and earlier editions of a file, and undoing an import."""

import pytest

from support import DAMAGE

EDITIONS = {
    9: "ID,名称,住所,人数_令和6年1月9日午後6時時点\nA1,山王小学校,山王町34,180\nA2,公民館,本町1,20\n",
    15: "避難所の状況（2024年1月15日 9:00現在）\nID,名称,住所,人数\nA1,山王小学校,山王町34,160\n",
    20: "ID,名称,住所,人数,時点\nA1,山王小学校,山王町ツ34番地,140,令和6年1月20日午前6時\n",
}


def edition(site, day):
    return site.write(f"避難所{day}.csv", EDITIONS[day])


def head_counts(console, *days):
    return [next((f["properties"]["evacuees"] for f in console.features("--text", "山王", "--at", f"2024-01-{day}")),
                 None) for day in days]


@pytest.mark.parametrize("order", [(9, 15, 20), (20, 9, 15)])
def test_editions_in_any_order_give_one_shelter_over_time(site, console, order):
    paths = [edition(site, day) for day in order]
    console.run("import", *paths)
    assert head_counts(console, "09", 10, 16, 21) == [None, 180, 160, 140]
    assert [(f["properties"]["name"], f["properties"]["evacuees"]) for f in console.features("--text", "山王")] == [
        ("山王小学校", 140)]
    before = console.dump()
    assert console.json("import", *paths)["unchanged"] == 4
    assert console.dump() == before


def test_what_a_newer_edition_leaves_out_is_named_and_stays(site, console):
    said = console.run("import", edition(site, 9), edition(site, 20)).stderr
    assert "公民館: Left as it was" in said and "山王" not in said
    assert console.count() == 2


def test_namesakes_are_not_taken_for_one_another(site, console):
    header = "共通ID,名称,住所,緯度,経度\n"
    counts = console.json("import", *(site.write(f"避難所{n}.csv", header + row) for n, row in enumerate([
        ",公民館,甲町1,37.1,136.1\n", ",公民館,乙町2,37.2,136.2\n", "K1,体育館,丙町3,37.3,136.3\n",
        "K2,体育館,丙町3,37.3,136.3\n", "K1,旧体育館,丙町3,37.3,136.3\n", ",公民館,甲町一番地,37.1001,136.1\n"])))
    assert (counts["added"], counts["updated"]) == (4, 2)
    assert console.names() == ["体育館", "公民館", "公民館", "旧体育館"]


def test_a_numbered_damage_report_is_updated_and_another_with_its_number_is_not(site, console):
    header = "受付番号,場所,被害内容\n"
    console.run("import", *(site.write(f"{n}.csv", header + row)
                            for n, row in enumerate(["1,河井町,倒木\n", "1,河井町,撤去済み\n", "1,門前町,崩土\n"])))
    assert [f["properties"]["contents"] for f in console.features()] == ["撤去済み", "崩土"]


def test_undo_takes_back_one_import_at_a_time_and_keeps_what_people_changed(site, console):
    assert console.json("import", edition(site, 9))["added"] == 2
    school = console.features("--text", "山王")[0]["id"]
    console.run("import", edition(site, 20))
    console.run("set", school, "address=山王町1")

    assert console.json("import", "--undo") == {"files": "避難所20.csv", "removed": 0, "restored": 1, "kept": 0}
    assert [console.properties(school)[name] for name in ("evacuees", "address")] == [180, "山王町1"]
    assert console.json("import", "--undo") == {"files": "避難所9.csv", "removed": 1, "restored": 0, "kept": 1}
    assert console.names() == ["山王小学校"]
    assert "no import to undo" in console.refuses("import", "--undo")
    assert console.json("conflicts") == []

    assert console.json("import", edition(site, 9))["added"] == 1
    assert console.properties(school)["address"] == "山王町1"
    console.run("check")


def test_an_undone_edition_is_gone_from_the_past_too(site, console):
    for day in 20, 9:
        console.run("import", edition(site, day))
    console.run("import", "--undo")
    assert head_counts(console, 10, 21) == [None, 140]
    console.run("import", edition(site, 9))
    assert head_counts(console, 10, 21) == [180, 140]


@pytest.mark.parametrize("name, options", [("out.geojson", []), ("out.xml", ["--format", "mlit"])])
def test_an_undo_reaches_the_hub_and_the_file_can_come_in_again(site, console, name, options):
    other, hub = site.workspace("other"), site.hub()
    other.add(DAMAGE, "name=Wall", "--point", "136.9,37.39")
    other.run("export", site.folder / name, *options)
    console.run("import", site.folder / name)
    console.sync(hub)
    assert "no import" in console.training.refuses("import", "--undo")
    console.run("import", "--undo")
    console.sync(hub)
    assert hub.workspace.count() == 0
    assert console.json("import", site.folder / name)["added"] == 1
    console.sync(hub)
    assert hub.workspace.names() == ["Wall"]


def test_a_report_repeated_in_each_days_list_is_one_record(site, console):
    said = console.run("import", *(site.write(f"被害{n}.csv", f"場所,被害内容,時点\n河井町,倒木,{day}\n")
                                   for n, day in enumerate(["2024/1/9", "2024/1/10", "11日朝"]))).stderr
    assert console.count() == 1
    assert "“11日朝” does not give a full date" in said


@pytest.mark.parametrize("title", ["1月{}日 14時現在", "更新日時：2024/1/{} 14:00", "一覧,2024/1/{} 14:00,現在"])
def test_an_older_edition_is_known_by_its_title_and_its_addresses_in_any_spelling(site, console, title):
    console.run("import", *(site.write(f"{day}.csv", f"{title.format(day)}\n避難所名,住所,避難者数\n甲,{address},{day}\n")
                            for day, address in [(10, "輪島市河井町1-1"), (9, "石川県輪島市河井町１番地１")]))
    assert [f["properties"]["evacuees"] for f in console.features()] == [10]


def test_head_counts_by_name_alone_go_to_the_shelter_of_that_municipality(site, console):
    console.run("import", site.write("避難所.csv", "共通ID,名称,住所\nK1,中央公民館,石川県輪島市河井町1\n"),
                site.write("a.csv", "市町名,避難所名,避難者数\n珠洲市,中央公民館,99\n"),
                site.write("b.csv", "市町名,避難所名,避難者数\n七尾市,中央公民館,5\n"),
                site.write("c.csv", "輪島市の避難所\n避難所名,避難者数\n中央公民館,10\n"))
    assert {f["properties"]["evacuees"]: f["properties"]["address"] for f in console.features()} == {
        99: None, 5: None, 10: "石川県輪島市河井町1"}


@pytest.mark.parametrize("order", [(9, 15, 20), (20, 9, 15), (20, 15, 9)])
def test_a_list_of_open_shelters_closes_those_that_it_leaves_out(site, console, order):
    lists = {9: "小学校 公民館 体育館", 15: "小学校 体育館", 20: "小学校 公民館"}
    for day in order:
        console.run("import", site.write(f"開設中の避難所{day}.csv", "名称,住所,人数,時点\n" + "".join(
            f"{name},七尾市{name}前1,10,2024/1/{day} 6:00\n" for name in lists[day].split())))
    # Another body's list says nothing of these.
    console.run("import", site.write("県の開設中の避難所.csv", "名称,住所,人数,時点\n小学校,七尾市小学校前1,9,2024/1/22 6:00\n"))
    assert [sorted(f["properties"]["name"] for f in console.features("--at", f"2024-01-{day}")
                   if f["properties"]["status"] == "open") for day in (10, 23)] == [
        ["体育館", "公民館", "小学校"], ["公民館", "小学校"]]


@pytest.mark.parametrize("days", [range(1, 29), range(28, 0, -1), [n * 11 % 29 for n in range(1, 29)]])
def test_a_series_in_one_file_is_told_once_in_any_order(site, console, days):
    def series(people):
        return site.write("避難所.csv", "名称,住所,人数,時点\n" + "".join(
            f"{name},本町1,{people(day)},2024/01/{day:02} 09:00\n" for day in days for name in ("山王小学校", "公民館")))

    console.run("import", series(lambda day: day))
    assert head_counts(console, "02", 15, 29) == [1, 14, 28]
    [(versions,)] = console.sql("SELECT count(*) FROM versions")
    assert versions < 4 * 56
    assert console.json("import", series(lambda day: day))["unchanged"] == 56

    assert console.json("import", series(lambda day: 28 if day == 14 else day))["updated"] == 2
    assert head_counts(console, 14, 15, 16, 29) == [13, 28, 15, 28]
    assert console.json("import", series(lambda day: 100 + day))["updated"] == 56
    assert head_counts(console, "02", 15, 29) == [101, 114, 128]
    assert console.sql("SELECT count(*) FROM versions")[0][0] < versions + 3 * 56
