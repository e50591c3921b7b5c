# SPDX-License-Identifier: GPL-3.0-or-later
"""Reports. Each expected total is worked out here from the fixture, or by Python from `query`."""

import csv
import zipfile
from collections import Counter
from xml.etree import ElementTree

import openpyxl

from support import DAMAGE, RESTRICTION, SHELTER
from support.reports import read_pdf, read_sheets

OUTLINE = "applic:災害概況即報"
DETAIL = "applic:被害状況即報"
INCIDENT = "applic:被害状況_詳細情報"
KINDS = ["brief", "fdma4-1", "fdma4-2", "mlit", "shelters", "public"]
UNKNOWN = "―"


def add(console, class_name, *options, **fields):
    """A double underscore in a field's name is a dot."""
    return console.add(class_name, *options, *(f"{name.replace('__', '.')}={value}" for name, value in fields.items()))


def items(console, kind, *arguments, member="value"):
    return {item["key"]: item[member] for item in console.json("report", "items", kind, *arguments)}


def write(console, kind, name, *arguments):
    console.run("report", kind, name, *arguments)
    path = console.site.folder / name
    return read_pdf(path) if name.endswith(".pdf") else read_sheets(path)


def row_of(rows, first):
    return next(row[1:] for row in rows if row[0] == first)


def has(values, **expected):
    assert {key: values[key.replace("__", ".")] for key in expected} == expected


def test_a_prefecture_sums_each_municipality_once(console):
    ishikawa = {"都道府県": "石川県", "災害名": "地震"}
    # Wajima's second report came before its first, and its part 2 is later than both.
    add(console, OUTLINE, **ishikawa, 市町村_消防本部名="輪島市", 災害識別情報="1720400001", 報告番号=2,
        報告日時="2024-01-02T09:00", 死傷者__死者=8, 死傷者__不明=2, 住家__全壊_棟=30, 被害の状況="朝市通りで火災")
    add(console, OUTLINE, **ishikawa, 市町村_消防本部名="輪島市", 報告番号=1, 報告日時="2024-01-01T18:00", 死傷者__死者=3)
    add(console, DETAIL, **ishikawa, 災害識別情報="1720400001", 報告番号=1, 報告日時="2024-01-03T09:00",
        人的被害__死者=11, 人的被害__重傷=5, 人的被害__軽傷=20, 公共土木施設=7000, 被害額その他__水産被害=500)
    # Suzu names itself only as the place, once with a code that no pack explains, and lowers a figure.
    for number, dead, code in ((1, 9, ""), (2, 6, "1720500001")):
        add(console, DETAIL, **ishikawa, 備考__災害発生場所="珠洲市", 報告番号=number, 報告日時=f"2024-01-0{number}T20:00",
            災害識別情報=code, 人的被害__死者=dead, 住家被害__全壊_棟=100, 公立文教施設=300)
    add(console, OUTLINE, **ishikawa, 市町村_消防本部名="穴水町", 報告番号=1, 報告日時="2024-01-02T10:00", 死傷者__負傷者=4)
    # None of these counts: the prefecture's own total, another prefecture, a drill, and a death that Wajima's report has.
    add(console, DETAIL, **ishikawa, 災害識別情報="1700000001", 報告番号=1, 報告日時="2024-01-02T12:00", 人的被害__死者=17)
    add(console, OUTLINE, 都道府県="富山県", 災害名="地震", 市町村_消防本部名="氷見市", 報告番号=1, 死傷者__死者=1000)
    add(console.training, OUTLINE, **ishikawa, 市町村_消防本部名="七尾市", 報告番号=1, 死傷者__死者=500)
    add(console, INCIDENT, **ishikawa, 発生場所="輪島市河井町", 人的被害__被害区分=1)
    # Nanao has sent no report, so its records count.
    add(console, INCIDENT, **ishikawa, 発生場所="七尾市一本杉町", 人的被害__被害区分=1, 住家被害__被害区分=1, 住家被害__世帯数=2)

    dead, injured, destroyed = 11 + 6 + 1, 5 + 20 + 4, 30 + 100 + 1
    has(items(console, "fdma4-1", "都道府県=石川県"), 死傷者__死者=dead, 死傷者__不明=2, 死傷者__負傷者=injured,
        死傷者__計=dead + 2 + injured, 住家__全壊_棟=destroyed, 住家__半壊_棟=None)
    has(items(console, "fdma4-2", "都道府県=石川県"), 人的被害__死者=dead, 人的被害__重傷=5, 人的被害__軽傷=20, 負傷者_程度不明=4,
        住家被害__全壊_世帯=2, 小計=7300, 被害総額=7800, 公共施設被害市町村数=2)
    has(items(console, "fdma4-1", "都道府県=石川県", "市町村_消防本部名=珠洲市"), 死傷者__死者=6, 死傷者__不明=None)
    has(items(console, "brief"), dead=dead + 1000, injured=injured)

    form, breakdown = write(console, "fdma4-2", "2.xlsx", "都道府県=石川県").values()
    assert any(row[row.index("死者"):][:3] == ["死者", "人", dead] for row in form if "死者" in row)
    assert row_of(breakdown, "輪島市")[:4] == [11, 2, 25, 30]
    assert row_of(breakdown, "計")[:5] == [dead, 2, injured, destroyed, UNKNOWN]
    page = write(console, "fdma4-1", "1.pdf", "都道府県=石川県").split("\f")[0]
    assert all(part in page for part in (f" {dead} ", f" {destroyed} ", "【輪島市】朝市通りで火災", "（案）"))


def test_a_municipality_s_issued_form_reaches_the_prefecture_s_total_once(site, hub):
    city, prefecture = site.workspace("city"), site.workspace("prefecture")
    add(city, INCIDENT, 都道府県="石川県", 発生場所="輪島市河井町", 人的被害__被害区分=1)
    city.run("report", "fdma4-2", "1.pdf", "--issue", "市町村_消防本部名=輪島市", "人的被害.死者=3")
    second = city.run("report", "fdma4-2", "2.pdf", "--issue", "人的被害.死者=5").stdout.strip()
    city.sync(hub)
    prefecture.sync(hub)
    assert sorted(f["properties"]["報告番号"] for f in prefecture.features("--class", DETAIL)) == [1, 2]
    prefecture.run("report", "fdma4-2", "3.pdf", "--issue")
    assert " 第1報 " in read_pdf(site.folder / "3.pdf")
    assert items(prefecture, "fdma4-2")["人的被害.死者"] == 5
    assert items(city, "brief")["dead"] == 5
    prefecture.run("report", "reprint", second, "again.pdf")
    assert (site.folder / "again.pdf").read_bytes() == (site.folder / "2.pdf").read_bytes()
    prefecture.run("report", "withdraw", second)
    assert items(prefecture, "fdma4-2")["人的被害.死者"] == 3


def test_a_table_by_municipality_is_not_added_to_reports_or_records(site, console):
    heading = "（2024年1月4日 9時00分現在）\n都道府県,市町村,"
    console.run("import", site.write("damage.csv", f"被害状況{heading}死者,全壊\n石川県,輪島市,40,200\n石川県,珠洲市,20,100\n"
                                     "石川県,能登町,2,7\n石川県,白山市,0,0\n石川県,計,62,307\n富山県,,1,9\n"),
                site.write("power.csv", f"停電状況{heading}停電戸数\n石川県,輪島市,9000\n"))
    # The table is later than Wajima's report and earlier than Suzu's, and covers Noto's record and Wajima's outage.
    add(console, OUTLINE, 都道府県="石川県", 市町村_消防本部名="輪島市", 報告日時="2024-01-02T09:00", 死傷者__死者=15, 死傷者__不明=6)
    add(console, OUTLINE, 都道府県="石川県", 市町村_消防本部名="珠洲市", 報告日時="2024-01-05T09:00", 死傷者__死者=23)
    add(console, INCIDENT, 発生場所="石川県鳳珠郡能登町宇出津", 人的被害__被害区分=1)
    add(console, "honbu:Outage", municipality="輪島市", kind="power", households=8000)
    add(console, "honbu:Outage", municipality="七尾市", kind="power", households=500)
    form = items(console, "fdma4-2", "都道府県=石川県")
    has(form, 人的被害__死者=40 + 23 + 2, 人的被害__行方不明者=6, 住家被害__全壊_棟=307, その他被害__電気=9000 + 500)
    assert set(form["備考.災害発生場所"].split("、")) == {"輪島市", "珠洲市", "能登町", "七尾市"}
    has(items(console, "brief"), dead=40 + 23 + 2 + 1, destroyed=307 + 9, damage=1)


def test_an_issued_report_is_frozen_and_the_next_shows_the_change(site, console):
    school = add(console, SHELTER, name="School", address="輪島市河井町", status="open", evacuees=120, capacity=100)
    add(console, SHELTER, name="Gym", address="輪島市門前町", status="open")
    add(console, SHELTER, name="=1+1 <b>&", address="珠洲市飯田町", status="full", evacuees=80, capacity=80)
    add(console, SHELTER, name="Temple", address="七尾市小島町", capacity=40)
    first = console.run("report", "shelters", "1.xlsx", "--issue", "office=本部", "remarks=毛布が不足").stdout.strip()
    front, opened, others = read_sheets(site.folder / "1.xlsx").values()
    assert front[0] == ["Shelter List", "第1報"] and [3, 200, 2, 1] in front
    assert row_of(front, "輪島市") == [2, 1, 120, 100, 0, 0]
    assert row_of(front, "七尾市") == [UNKNOWN, 0, UNKNOWN, UNKNOWN, 0, 1]
    assert row_of(front, "Total") == [3, 2, 200, 180, 0, 1]
    assert ["輪島市", "School", "輪島市河井町", "Full", 120, 100, 1.2] in [row[:7] for row in opened]
    assert others[-1][1] == "Temple"
    assert [cell.data_type for sheet in openpyxl.load_workbook(site.folder / "1.xlsx") for row in sheet
            for cell in row if cell.value == "=1+1 <b>&"] == ["s"]

    console.run("set", school, "evacuees=90")
    add(console, SHELTER, name="Hall", address="珠洲市正院町", status="open", evacuees=5)
    console.run("set", first, "items={}", "number=9")
    front, opened, _ = write(console, "shelters", "2.xlsx", "--issue").values()
    assert front[0][1] == "第2報" and [4, 1, 175, -25, 1, -1, 1, 0] in front and ["毛布が不足"] in front
    assert {row[1]: row[-1] for row in opened if row[-1] in ("New", "Changed")} == {"School": "Changed", "Hall": "New"}
    console.run("report", "reprint", console.json("report", "list")[1]["id"], "2.pdf")
    assert " 175 (-25) " in read_pdf(site.folder / "2.pdf")
    console.run("report", "reprint", first, "again.xlsx")
    assert (site.folder / "again.xlsx").read_bytes() == (site.folder / "1.xlsx").read_bytes()
    assert console.training.json("report", "list") == []
    assert items(console, "shelters", "--at", "2024-01-01T00:00")["shelters"] is None


def test_only_the_lines_that_are_new_are_underlined(site, console):
    console.run("report", "mlit", "1.pdf", "--issue", "remarks=Kept\nDropped")
    console.run("report", "mlit", "2.xlsx", "remarks=Kept\n\n<New> & more")
    with zipfile.ZipFile(site.folder / "2.xlsx") as archive:
        strings = ElementTree.fromstring(archive.read("xl/sharedStrings.xml"))
    runs = [(run.findtext("{*}t"), run.find("{*}rPr/{*}u") is not None) for run in strings.iterfind(".//{*}r")]
    assert runs == [("Kept\n", False), ("\n", False), ("<New> & more", True)]


def test_the_report_to_the_ministry(console):
    add(console, "mlit:DisasterSystem", name="北陸地整", type="警戒", period__begin="2024-01-01T16:10")
    add(console, "mlit:DisasterSystem", name="北陸地整", type="非常", period__begin="2024-01-01T16:30")
    for unit, stage, office in (("A", 3, "金沢"), ("B", 3, "金沢"), ("C", 2, "金沢"), ("D", 0, "富山")):
        add(console, "mlit:InspectionUnit", unit=unit, type=stage, registant__org=office)
    for fields in ({"scale": 1}, {"scale": 1}, {"scale": 3}, {}):
        add(console, DAMAGE, name="橋", site="輪島市", **fields)
    for code in (1, 1, 5, 0):
        add(console, RESTRICTION, name="国道249号", segment__start="珠洲市", restriction=code)
    front, units, roads, damage = write(console, "mlit", "m.xlsx").values()
    assert ["北陸地整: 非常体制, since 2024/01/01 16:30"] in front
    assert row_of(front, "金沢") == [3, 2, 1, 0, 0, 0.66]
    assert row_of(front, "輪島市") == [4, 2, 0, 1, 0, 1, UNKNOWN, UNKNOWN]
    assert row_of(front, "珠洲市") == [0, 0, 0, 0, 0, 0, 2, 1]
    assert [2, 1, 1, 0] in front and [2, 1, 0, 1] in front
    assert [len(sheet) - 2 for sheet in (units, roads, damage)] == [4, 4, 4]


def test_the_public_edition_has_nothing_personal_or_unconfirmed(site, console):
    for certainty, place in ((1, "輪島市SECRET町1"), (2, "輪島市SECRET町2")):
        add(console, INCIDENT, "--point", "136.9,37.39", 確実度=certainty, 発生場所=place, 人的被害__被害区分=1,
            人的被害__被害者氏名="SECRET victim", 備考="SECRET note")
    add(console, "honbu:Evacuee", name="SECRET evacuee")
    add(console, DAMAGE, name="SECRET house", scale=1)
    add(console, SHELTER, name="School", status="open", evacuees=30, phone="SECRET", notes="SECRET")
    add(console, SHELTER, name="SECRET hall", capacity=7)
    add(console, RESTRICTION, name="Route 249", restriction=1, contents="SECRET caller")
    add(console, RESTRICTION, name="SECRET road", restriction=1, contents="未確認情報")
    has(items(console, "public"), dead=1, closed=1, shelters=1, evacuees=30)
    has(items(console, "brief"), dead=2, closed=2)
    for name in ("p.pdf", "p.xlsx"):
        text = str(write(console, "public", name))
        assert "School" in text and "Route 249" in text and "SECRET" not in text and "test" not in text
    for kind in ("brief", "fdma4-1", "mlit"):
        text = str(write(console, kind, "own.xlsx"))
        assert "SECRET victim" not in text and "SECRET evacuee" not in text


def test_every_kind_on_the_drill_and_on_no_records(console):
    console.run("demo")
    drill = console.training
    records = [feature["properties"] for feature in drill.features()]
    shelters = [r for r in records if r["class"] == SHELTER and r.get("status") in ("open", "full")]
    evacuees = sum(shelter.get("evacuees", 0) for shelter in shelters)
    scales = Counter(r.get("scale") for r in records if r["class"] == DAMAGE)
    for kind in KINDS:
        pages, empty = write(drill, kind, "drill.pdf"), write(console, kind, "real.pdf")
        assert all("訓練 訓練 訓練" in page.replace("　", " ") for page in pages.split("\f")[:-1])
        assert "訓練" not in empty and "第1報" in empty and empty.count("\f") == 1
        if kind == "mlit":
            assert f" {scales['1']} {scales['2']} " in pages
        else:
            assert f"{evacuees:,}" in pages
        if kind == "brief":
            assert pages.count("\f") == 1 and f" Critical {scales['1']} " in pages and f" {len(shelters)} {evacuees:,} " in pages
    pages = write(drill, "brief", "long.pdf", "remarks=" + "長い文。" * 900 + "END").split("\f")
    assert "In full in the annex" in pages[0] and "END" in pages[-2]


def test_a_briefing_puts_the_least_of_many_municipalities_together(site, console):
    names = [f"{first}{second}市" for first in "東西南北中上" for second in "山川田野原"]
    site.write("shelters.csv", "name,address,status,evacuees\n" + "".join(
        f"避難所{number},石川県{name}本町,open,{number}\n" for number, name in enumerate(names, 1)))
    console.run("import", "shelters.csv", "--as", SHELTER)
    add(console, OUTLINE, 都道府県="石川県", 市町村_消防本部名="中野市", 死傷者__死者=2)
    (rows,) = write(console, "brief", "b.xlsx").values()
    table = [row for row in rows if len(row) == 9]
    assert table[1][:2] == ["中野市", 2] and table[-2][0].endswith(" others")
    assert sum(row[-1] for row in table[1:-1]) == table[-1][-1] == 30 * 31 // 2


def test_only_an_earthquake_that_bears_on_the_damage_is_told(console):
    add(console, DAMAGE, "--point", "140.3,38.3", name="堤防", date="2024-07-25T10:00")
    quake = "mlit:Earthquake"
    console.add(quake, "--point", "131.7,31.7", "center=日向灘", "rank=6-", "break=2024-07-26T16:42")
    console.add(quake, "--point", "137.3,37.5", "center=能登", "rank=7", "break=2024-01-01T16:10")
    assert items(console, "brief")["outline"] is None
    console.add(quake, "--point", "139.5,38.6", "center=山形県沖", "rank=5+", "break=2024-07-24T22:22")
    assert items(console, "brief")["outline"] == "2024年7月24日 22時22分頃、地震が発生（震源 山形県沖、マグニチュード 不明、最大震度 5強）。"


REFUSALS = [
    (["fdma4-3", "a.pdf"], 2, "fdma4-1"),
    (["brief", "a.docx"], 2, ".pdf or .xlsx"),
    (["brief", "a.pdf", "--at", "soon"], 2, "soon"),
    (["brief", "a.pdf", "--issue", "dead=many"], 1, "many"),
    (["brief", "a.pdf", "--issue", "deaths=1"], 1, "deaths"),
    (["brief", "a.pdf", "--disaster", "Typo"], 1, "Typo"),
    (["shelters", "nowhere/a.pdf", "--issue"], 1, "nowhere"),
    (["fdma4-1", "a.pdf", "--issue"], 1, "都道府県"),
]


def test_a_refusal_issues_and_writes_nothing(site, console):
    add(console, DAMAGE, name="Bridge")
    for arguments, status, cause in REFUSALS:
        assert cause in console.refuses("report", *arguments, status=status)
    assert not list(site.folder.glob("a.*"))


def test_the_noto_earthquake(console, shared_data):
    shelters = shared_data / "shelters/open_shelter_Nanao-shi_2024-01-09-1800.csv"
    console.run("import", shelters, *sorted((shared_data / "jma/noto2024").glob("*.xml")))
    with shelters.open(encoding="utf-8-sig") as file:
        counts = [int(float(row[3])) for row in list(csv.reader(file))[1:] if row[3]]
    then = items(console, "brief", "--at", "2024-01-01T16:30")
    assert all(part in then["outline"] for part in ("マグニチュード 7.6", "震度7（志賀町）", "大津波警報（石川県能登）"))
    assert then["evacuees"] is None
    now = write(console, "brief", "now.pdf", "--at", "2024-01-10T00:00")
    assert "津波警報" not in now and f" {sum(counts):,} " in now and now.count("\f") == 1


def test_only_what_is_in_force_is_counted_and_only_once(site, console):
    add(console, SHELTER, name="公民館")
    has(items(console, "brief"), closed=None, shelters=None)
    for point in ("136.9,37.3", "136.91,37.3"):
        add(console, RESTRICTION, "--point", point, name="県道1号", restriction=1, segment__start="九度山町市平",
            period__begin="2024-01-01T17:00")
    add(console, RESTRICTION, name="県道2号", restriction=1, period__begin="2999-01-01T00:00")
    for point, people in (("136.9,37.39", 150), ("136.9001,37.39", 160), ("137.2,37.4", 5)):
        add(console, SHELTER, "--point", point, name="Ａ小学校", evacuees=people, capacity=100)
    has(items(console, "brief"), closed=1, shelters=2, evacuees=165)
    has(items(console, "shelters"), full=1)
    page = write(console, "brief", "brief.pdf")
    assert "left out (2)" in page and "九度山町市" not in page


def test_the_worst_damage_is_words_from_each_municipality(site, console):
    rows = [f"七尾市{n},被災{n},大,国道249号,<img src='a.png'><br>崩落" for n in range(6)] + ["輪島市1,隧道,大,,"]
    console.run("import", site.write("被害.csv", "\n".join(["場所,名称,規模,路線名,被災状況", *rows])))
    assert items(console, "brief")["worst"].splitlines()[:2] == ["[Major] 七尾市 国道249号 被災0：崩落", "[Major] 輪島市 隧道"]


def test_a_briefings_toll_stands_and_names_its_prefectures(console):
    add(console, OUTLINE, 都道府県="石川県", 市町村_消防本部名="輪島市", 死傷者__死者=30)
    console.run("report", "brief", "1.pdf", "--issue", "dead=40")
    add(console, OUTLINE, 都道府県="富山県", 市町村_消防本部名="氷見市", 死傷者__死者=1)
    has(items(console, "brief"), dead=40)
    assert "富山県・石川県 together" in write(console, "brief", "2.pdf")
