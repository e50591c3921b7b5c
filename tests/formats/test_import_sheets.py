# SPDX-License-Identifier: GPL-3.0-or-later
"""Workbooks and archives, written by openpyxl, xlwt, odfpy, GDAL and Python's zipfile."""

import datetime
import re
import struct
import zipfile

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text
from osgeo import gdal

from support import samples

ROWS = [
    ["輪島市 避難所一覧"],
    [],
    ["地区", "名称", "緯度", "経度", "収容人数", "災害種別"],
    [None, None, None, None, None, "洪水", "地震"],
    ["河井", "河井小学校", 37.39, 136.9, 1200, "○", "×"],
    [None, "髙洲公民館①", 37.4, 136.93, "８０人", None, 1],
    ["合計", None, None, None, 1280],
]
SHELTERS = [("河井小学校", 1200, True, False, [136.9, 37.39]), ("髙洲公民館①", 80, None, True, [136.93, 37.4])]


def shelters(console):
    return [(p["name"], p["capacity"], p["suits.flood"], p["suits.earthquake"], f["geometry"]["coordinates"])
            for f in console.features() for p in [f["properties"]]]


def rewrite(path, member, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    changed = change(members[member].decode())
    assert changed != members[member].decode()
    return write_zip(path, members | {member: changed})


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def add_furigana(xml):
    return re.sub(r"&#(\d{5});", lambda match: chr(int(match[1])), xml).replace(
        "<t>河井小学校</t>", '<r><t>河井</t></r><r><t>小学校</t></r><rPh sb="0" eb="2"><t>カワイ</t></rPh>')


def write_xlsx(path):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    for merged in "A3:A4", "B3:B4", "F3:G3", "A5:A6":
        book.active.merge_cells(merged)
    for name, state in ("記入例", "visible"), ("去年", "hidden"):
        sheet = book.create_sheet(name)
        sheet.sheet_state = state
        sheet.append(["名称", "収容人数"])
        sheet.append(["〇〇小学校", 1])
    book.create_sheet("空")
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        shared = "xl/sharedStrings.xml" in archive.namelist()
    return rewrite(path, "xl/sharedStrings.xml" if shared else "xl/worksheets/sheet1.xml", add_furigana)


def write_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("一覧")
    for number, row in enumerate(ROWS):
        for column, value in enumerate(row):
            if value is not None:
                sheet.write(number, column, value)
    book.save(str(path))
    return path


def write_ods(path):
    book = opendocument.OpenDocumentSpreadsheet()
    sheet = table.Table(name="一覧")
    for values in ROWS:
        row = table.TableRow()
        for value in values:
            cell = table.TableCell()
            if isinstance(value, str):
                cell.addElement(text.P(text=value))
            elif value is not None:
                cell = table.TableCell(valuetype="float", value=value)
            row.addElement(cell)
        row.addElement(table.TableCell(numbercolumnsrepeated=16000))
        sheet.addElement(row)
    sheet.addElement(table.TableRow(numberrowsrepeated=1048000))
    book.spreadsheet.addElement(sheet)
    book.save(str(path))
    return rewrite(path, "content.xml", lambda xml: xml.replace(
        "河井小学校", "<text:ruby><text:ruby-base>河井</text:ruby-base>"
                 "<text:ruby-text>カワイ</text:ruby-text></text:ruby>小学校"))


@pytest.mark.parametrize("name, write", [("a.xlsx", write_xlsx), ("a.xls", write_xls), ("a.ods", write_ods)])
def test_a_sheet_laid_out_for_people_gives_its_rows_without_furigana(site, console, name, write):
    said = console.run("import", write(site.folder / name)).stderr
    assert shelters(console) == SHELTERS
    assert "row 7: Left out" in said


def test_shared_strings_lose_their_furigana_too(site, console):
    source = site.write("shelters.csv", samples.SHELTER_CSV)
    gdal.VectorTranslate(str(site.folder / "a.xlsx"), str(source), format="XLSX")
    console.run("import", rewrite(site.folder / "a.xlsx", "xl/sharedStrings.xml", add_furigana))
    assert console.names() == ["河井小学校", "髙洲公民館①"]


def test_merged_cells_count_for_each_row_and_other_sheets_are_named(site, console):
    said = console.run("import", write_xlsx(site.folder / "a.xlsx")).stderr
    assert [f["properties"]["extra.地区"] for f in console.features()] == ["河井", "河井"]
    assert "記入例: Passed over" in said and "去年: Passed over. The sheet is hidden" in said


def test_a_lone_sheet_of_unknown_columns_needs_as_and_an_empty_one_is_refused(site, console):
    book = openpyxl.Workbook()
    book.save(site.folder / "a.xlsx")
    assert "no rows" in console.refuses("import", site.folder / "a.xlsx")
    for row in ["甲", "乙"], ["a", "b"]:
        book.active.append(row)
    book.save(site.folder / "a.xlsx")
    assert "--as" in console.refuses("import", site.folder / "a.xlsx")
    assert console.json("import", site.folder / "a.xlsx", "--as", "damage")["added"] == 1


def test_dates_in_japanese_formats_are_dates_and_counts_are_not(site, console):
    book = openpyxl.Workbook()
    book.active.append(["件名", "発生日時", "数"])
    book.active.append(["崩土", datetime.datetime(2024, 1, 1, 16, 10), 0.1 + 0.2])
    book.active["B2"].number_format = '[$-411]ggge"年"m"月"d"日"'
    book.active["C2"].number_format = '[Red]0.0" days"'
    book.save(site.folder / "被害.xlsx")
    console.run("import", site.folder / "被害.xlsx")
    properties = console.features()[0]["properties"]
    assert datetime.datetime.fromisoformat(properties["date"]).timestamp() == 1704093000
    assert properties["extra.数"] == "0.3"


def test_a_zip_from_windows_gives_each_data_set_once(site, console):
    rows = [("POINT(136.9 37.39)", {"名称": "河井小学校"})]
    samples.write_vector(site.folder / "x.shp", rows, options=["ENCODING=CP932"])
    members = {f"AAAA/BBBBBBBB{part}": (site.folder / f"x{part}").read_bytes() for part in (".shp", ".shx", ".dbf")}
    path = write_zip(site.folder / "data.zip", members | {
        "BBBBBBBB.csv": "名称\n河井小学校\n", "readme.txt": 'a,"b', "__MACOSX/._x.csv": b"\0\5",
        "../../outside.pdf": "%PDF"})
    # The second byte of 表 is a backslash.
    path.write_bytes(path.read_bytes().replace(b"AAAA", "表紙".encode("cp932"))
                     .replace(b"BBBBBBBB", "避難所表".encode("cp932")))
    (site.folder / "tmp").mkdir()
    said = console.run("import", path, env={"TMPDIR": str(site.folder / "tmp")}).stderr
    assert console.names("--theme", "shelter") == ["河井小学校"]
    assert "copy of 表紙/避難所表.shp" in said
    assert not list((site.folder / "tmp").iterdir()) and not (site.folder / "outside.pdf").exists()


def test_the_parts_of_a_shapefile_are_one_file(site, console):
    samples.write_vector(site.folder / "shelters.shp", [("POINT(136.9 37.39)", {"name": "A"})])
    assert console.json("import", *sorted(site.folder.glob("shelters.*")))["added"] == 1


def nested(folder):
    path = write_zip(folder / "a.zip", {"shelters.csv": samples.SHELTER_CSV})
    for _ in range(2):
        write_zip(path, {"a.zip": path.read_bytes()})
    return path


def huge(folder):
    path = write_zip(folder / "a.zip", {"a.csv": "x" * 12345})
    path.write_bytes(path.read_bytes().replace((12345).to_bytes(4, "little"), b"\0\0\0\xF0"))
    return path


def cut(folder):
    path = write_xlsx(folder / "a.xlsx")
    path.write_bytes(path.read_bytes()[:-200])
    return path


@pytest.mark.parametrize("write, cause", [
    (nested, "nested deeper"), (huge, "limit of 2.0 GiB"), (cut, "cut short"),
    (lambda folder: write_zip(folder / "a.zip", {"a.pdf": "%PDF"}), "no file of a kind"),
    (lambda folder: write_zip(folder / "a.zip", {"a.csv": samples.SHELTER_CSV, "b.csv": '名称\n"'}), "b.csv: "),
    (lambda folder: rewrite(write_xlsx(folder / "a.xlsx"), "xl/worksheets/sheet1.xml", lambda xml: xml[:-99]),
     "damaged"),
], ids=["nested", "huge", "cut", "no data", "one bad member", "cut sheet"])
def test_a_bad_archive_is_refused_whole(site, console, write, cause):
    assert cause in console.refuses("import", write(site.folder)).replace("\u00a0", " ")


def test_xls_keeps_times_of_day_long_text_and_the_results_of_formulas(site, console):
    book = xlwt.Workbook()
    sheet = book.add_sheet("被害")
    long = "a" * 9000 + "あ" * 9000
    for column, (name, value) in enumerate([("被害内容", long), ("甲", -1.25), ("乙", -7), ("丙", xlwt.Formula("1+2"))]):
        sheet.write(0, column, name)
        sheet.write(1, column, value)
    sheet.write(0, 4, "発生日時")
    sheet.write(1, 4, datetime.datetime(2024, 1, 1, 16, 10), xlwt.easyxf(num_format_str='m"月"d"日" h:mm'))
    path = site.folder / "a.xls"
    book.save(str(path))
    # xlwt leaves a formula's result as empty text, where Excel stores it.
    path.write_bytes(path.read_bytes().replace(b"\3\0\0\0\0\0\xFF\xFF", struct.pack("<d", 3)))
    console.run("import", path)
    properties = console.features()[0]["properties"]
    assert [properties[name] for name in ("contents", "extra.甲", "extra.乙", "extra.丙", "date")] == [
        long, "-1.25", "-7", "3", "2024-01-01T16:10:00+09:00"]

    # libgsf warns of the damage, which the tests would otherwise make fatal.
    path.write_bytes(path.read_bytes()[:20000])
    assert "cut short" in console.refuses("import", path, env={"G_DEBUG": ""})
