# SPDX-License-Identifier: GPL-3.0-or-later
"""The three standards' XML as other systems would write and read it."""

import subprocess
from xml.etree import ElementTree

import pytest

from support import DAMAGE, RESTRICTION, SHELTER, samples

CAO = "{http://www.cao.go.jp/schemas/mieruka/gml}"
GML = "{http://www.opengis.net/gml/3.2}"
APPLIC = "{urn:honbu:applic:1}"

STATION = """\
<?xml version="1.0" encoding="UTF-8"?>
<cao:Dataset xmlns:cao="http://www.cao.go.jp/schemas/mieruka/gml"
    xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:xlink="http://www.w3.org/1999/xlink" gml:id="d">
  <gml:boundedBy><gml:Envelope srsName="JGD2000 / (B, L)"/></gml:boundedBy>
  <gml:Point gml:id="p1"><gml:pos>35.681 139.767</gml:pos></gml:Point>
  <cao:Station gml:id="s1">
    <cao:station xlink:href="#p1"/>
    <cao:stationCode>101</cao:stationCode>
    <cao:stationName>東京</cao:stationName>
  </cao:Station>
  <cao:EmergencyRestoration gml:id="r1">
    <cao:emergencyRestorationConditions>1</cao:emergencyRestorationConditions>
  </cao:EmergencyRestoration>
</cao:Dataset>
"""

# In the spellings of the class tables, which differ from those of the XML Schema.
DATASET = """\
<DisasterInfomationDataset xmlns="http://www.mlit.go.jp/disaster/schema">
  <FacilityDamages id="d1">
    <date>2024-01-01T16:10:00</date><name>橋の段差</name><content>路面に段差</content>
    <scale>2</scale><trafficRestriction idref="t1"/><colour>赤</colour>
  </FacilityDamages>
  <TrafficRestriction id="t1"><name>国道249号</name><restriction>1</restriction></TrafficRestriction>
  <DisasterSystem id="s1"><name>能登事務所</name></DisasterSystem>
</DisasterInfomationDataset>
"""


def evacuation_order(kind, more=""):
    return f"""\
<避難勧告_指示情報登録メッセージ><利用業務ユニット>AB01</利用業務ユニット><避難勧告_指示情報>
  <災害識別情報>1720400001</災害識別情報><災害名>能登半島地震</災害名>
  <避難勧告_指示識別情報>17204E00001</避難勧告_指示識別情報>
  <発令日時>2024-01-01T16:22:00</発令日時>{more}<勧告種別>{kind}</勧告種別><対象地域>河井町</対象地域>
</避難勧告_指示情報></避難勧告_指示情報登録メッセージ>"""


def validate(site, text, status=1):
    return site.workspace("unused").json("validate", site.write("file.xml", text), status=status)


def passed(result):
    return {check["check"]: check["passed"] for check in result["checks"]}


def export(console, standard, *filters):
    """The file's root, and what honbuctl said of it."""
    path = console.site.folder / f"{standard}.xml"
    said = console.run("export", path, "--format", standard, *filters).stderr
    return ElementTree.parse(path).getroot(), said


@pytest.mark.parametrize("encoding, declared", [
    ("utf-8", "UTF-8"), ("utf-8-sig", "UTF-8"), ("cp932", "Shift_JIS"), ("utf-16", "UTF-16")])
def test_gml_is_read_latitude_first_in_any_encoding(site, console, encoding, declared):
    path = site.write("rail.gml", STATION.replace("UTF-8", declared).encode(encoding))
    assert console.json("import", path)["added"] == 2
    [station] = console.features("--class", "cao:Station")
    assert station["geometry"] == {"type": "Point", "coordinates": [139.767, 35.681]}
    assert station["properties"]["stationName"] == "東京"
    assert console.json("import", path)["unchanged"] == 2


def test_the_tokyo_datum_is_converted(site, console):
    console.run("import", site.write("rail.gml", STATION.replace("JGD2000", "TD")))
    [station] = console.features("--class", "cao:Station")
    # In Tokyo the shift is about 11.7 seconds north and 11.6 west.
    expected = (139.767 - 11.6 / 3600, 35.681 + 11.7 / 3600)
    assert samples.metres_between(station["geometry"]["coordinates"], expected) < 10


def test_an_mlit_dataset_keeps_its_links_and_what_is_unknown_here(site, console):
    assert console.json("import", site.write("mlit.xml", DATASET))["added"] == 3
    [damage] = console.features("--class", DAMAGE)
    [restriction] = console.features("--class", RESTRICTION)
    assert damage["properties"].items() >= {
        "contents": "路面に段差", "date": "2024-01-01T16:10:00+09:00", "extra.colour": "赤",
        "trafficRestriction": restriction["id"]}.items()
    assert console.names("--class", "mlit:DisasterSystem") == ["能登事務所"]


def test_a_sound_file_passes_all_three_checks(site):
    result = validate(site, STATION, status=0)
    assert passed(result) == {"format": True, "schema": True, "domain": True}
    assert (result["records"], result["values"], result["error_rate"]) == (2, 4, 0)


@pytest.mark.parametrize("old, new, check, line, rate", [
    ("</cao:stationName>", "</cao:name>", "format", 9, 0),
    ("<cao:stationCode>101</cao:stationCode>", "", "schema", 9, 0),
    (">1</cao:emergency", ">7</cao:emergency", "domain", 12, 25),
    ("35.681 139.767", "48.85 2.35", "domain", 7, 25)])
def test_each_check_names_the_place_of_its_error(site, old, new, check, line, rate):
    result = validate(site, STATION.replace(old, new))
    assert [name for name, good in passed(result).items() if good is False] == [check]
    assert [(error["check"], error["line"]) for error in result["errors"]] == [(check, line)]
    assert result["error_rate"] == rate


@pytest.mark.parametrize("declaration", ["", ' xmlns="urn:example:vendor"'])
def test_applic_messages_are_checked_in_any_namespace(site, declaration):
    text = evacuation_order(3).replace("メッセージ>", f"メッセージ{declaration}>", 1)
    [error] = validate(site, text)["errors"]
    assert error["line"] == 3 and "都道府県" in error["message"]

    query = f"<避難所情報参照メッセージ{declaration}><利用業務ユニット>AB01</利用業務ユニット></避難所情報参照メッセージ>"
    assert validate(site, query, status=0)["valid"]


@pytest.mark.parametrize("text, advice", [
    ("<DisaterInfomationDataset/>", 'xmlns="http://www.mlit.go.jp/disaster/schema"'),
    (DATASET, "<DisaterInfomationDataset>"), ("<献立メッセージ/>", "<避難所情報登録メッセージ>")])
def test_a_wrong_root_is_explained(site, text, advice):
    assert advice in validate(site, text)["errors"][0]["message"]


def test_an_external_entity_is_never_loaded(site, console):
    secret = site.write("secret.txt", "hush")
    text = STATION.replace("東京", "&e;").replace(
        "<cao:Dataset", f'<!DOCTYPE d [<!ENTITY e SYSTEM "{secret.as_uri()}">]><cao:Dataset')
    assert "document type" in console.refuses("import", site.write("rail.gml", text))
    result = validate(site, text)
    assert passed(result)["format"] is False and "hush" not in str(result)


def test_a_cut_file_and_foreign_xml_are_refused_with_the_cause(site, console):
    assert "ine 8" in console.refuses("import", site.write("cut.gml", STATION[:STATION.index("101")]))
    assert "<recipe>" in console.refuses("import", site.write("cake.xml", "<recipe><egg/></recipe>"))


@pytest.mark.parametrize("prefix", ["mlit", "cao", "applic", "honbu"])
def test_the_schema_compiles_and_rejects_a_stranger(site, prefix):
    schema = site.write("schema.xsd", site.run("schema", prefix).stdout)
    stranger = site.write("stranger.xml", "<stranger/>")
    result = subprocess.run(["xmllint", "--noout", "--schema", schema, stranger], check=False,
                            capture_output=True)
    assert result.returncode == 3  # It would be 5 for a faulty schema.


def test_a_closure_goes_into_each_standard_and_the_losses_are_named(console):
    console.add(RESTRICTION, "--wkt", "LINESTRING(136.9 37.39,137 37.4)", "name=国道249号",
                "restriction=1", "segment.start=河井町", "period.begin=2024-01-01T16:30",
                "eyewitness.name=山田")

    root, said = export(console, "cao")
    assert root.findtext(f".//{CAO}restrictionContent") == "1"
    assert root.findtext(f".//{CAO}startDate//{GML}timePosition") == "2024-01-01T16:30:00+09:00"
    assert root.findtext(f".//{GML}posList") == "37.39 136.9 37.4 137"
    assert "Not carried, as the standard has no such item: Road restriction · Found by: name" in said
    assert "Written without a required item" in said

    root, _ = export(console, "applic")
    assert root.tag == f"{APPLIC}通行規制情報登録メッセージ"
    assert root.findtext(f".//{APPLIC}路線名") == "国道249号"
    assert root.findtext(f".//{APPLIC}規制開始位置") == "河井町"


def test_a_shelter_goes_only_where_there_are_shelters(console):
    console.add(SHELTER, "name=河井小学校", "status=full", "evacuees=120")
    root, said = export(console, "applic")
    assert [root.findtext(f".//{APPLIC}{tag}") for tag in ("避難所名", "開設の可否", "避難者数")] == [
        "河井小学校", "1", "120"]
    assert "Written as the nearest code: Shelter · Status" in said
    assert "Left out, as the standard has no such kind: Shelter (1)" in export(console, "cao")[1]


def test_a_shelter_that_is_not_open_has_only_a_near_code(console):
    console.add(SHELTER, "name=河井小学校", "status=closed")
    root, said = export(console, "applic")
    assert root.findtext(f".//{APPLIC}開設の可否") == "2"
    assert "Written as the nearest code: Shelter · Status" in said


@pytest.mark.parametrize("human, kind", [("true", "1"), ("false", "4"), ("", "4")])
def test_casualties_decide_the_kind_of_damage(console, human, kind):
    console.add(DAMAGE, "name=橋", f"human={human}")
    assert export(console, "applic")[0].findtext(f".//{APPLIC}被害種別") == kind


def test_what_travels_in_the_extension_is_not_called_lost(console):
    console.add(SHELTER, "name=河井小学校", "evacuees=120")
    root, said = export(console, "mlit")
    assert root.findtext(".//{*}value[@name='evacuees']") == "120"
    assert "Kept where only Honbu reads it" in said and "Not carried" not in said


@pytest.mark.parametrize("standard", ["mlit", "cao", "applic"])
def test_our_own_report_is_not_doubled_when_it_comes_back(site, console, standard):
    console.add(DAMAGE, "--point", "136.9,37.39", "name=橋", "scale=2")
    export(console, standard)
    assert console.json("import", site.folder / f"{standard}.xml")["unchanged"] == 1
    assert console.count() == 1


def test_metadata_gives_the_extent_and_the_office(site, console):
    console.add(DAMAGE, "--point", "136.9,37.39", "date=2024-01-01T16:10", "registant.org=輪島市<危機>")
    export(console, "mlit")
    metadata = ElementTree.parse(site.folder / "mlit.meta.xml")
    assert [metadata.findtext(f".//{{*}}{tag}") for tag in (
        "westBoundLongitude", "northBoundLatitude", "begin", "organisationName")] == [
            "136.9", "37.39", "2024-01-01", "輪島市<危機>"]


def test_a_drill_file_is_kept_out_of_real_records(site, console):
    console.training.add(DAMAGE, "name=訓練")
    export(console.training, "mlit")
    assert "drill" in site.workspace("other").refuses("import", site.folder / "mlit.xml")


@pytest.mark.parametrize("level, code", [("3", "1"), ("4", "3"), ("5", "3")])
def test_todays_levels_are_written_as_the_2009_codes(console, level, code):
    console.add("honbu:Evacuation", "area=河井町", f"level={level}")
    root, said = export(console, "applic")
    assert root.findtext(f".//{APPLIC}勧告種別") == code
    assert ("nearest code" in said) == (level == "5")


@pytest.mark.parametrize("code, level", [("1", "3"), ("2", "4"), ("3", "4"), ("4", None)])
def test_the_2009_codes_are_read_as_todays_levels(site, console, code, level):
    console.run("import", site.write("order.xml", evacuation_order(code)), "--as", "honbu:Evacuation")
    [order] = console.features()
    assert order["properties"].items() >= {
        "class": "honbu:Evacuation", "area": "河井町", "level": level}.items()


def test_a_later_message_updates_the_record_and_can_lift_it(site, console):
    console.run("import", site.write("first.xml", evacuation_order(3)))
    assert console.sql("SELECT style FROM versions") == [("level4",)]
    later = evacuation_order(3, "<解除日時>2024-01-02T10:00:00</解除日時>")
    assert console.json("import", site.write("later.xml", later))["updated"] == 1
    assert console.sql("SELECT style FROM versions ORDER BY seq")[-1] == ("lifted",)
    assert console.count("--disaster", "能登半島地震") == 1


def test_an_export_never_replaces_a_workspace(console):
    console.add(DAMAGE, "name=橋")
    assert "workspace" in console.refuses("export", console.path, "--format", "mlit")


def test_a_gml_feature_is_followed_up_only_if_it_is_still_the_same_thing(site, console):
    console.run("import", site.write("first.gml", STATION))
    assert console.json("import", site.write("later.gml", STATION.replace("101", "102")))["updated"] == 1
    assert console.json("import", site.write("other.gml", STATION.replace("東京", "神田")))["added"] == 1
