# SPDX-License-Identifier: GPL-3.0-or-later
"""Import beside ogr2ogr, and how import and export grow with the data."""

import csv
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks import data, peers
from benchmarks.harness import Bench, Figure, Run, compare_times, format_size, format_time

# The national open-data set's list of evacuation sites (自治体標準オープンデータセット).
HAZARDS = ("洪水", "崖崩れ、土石流及び地滑り", "高潮", "地震", "津波", "大規模な火事", "内水氾濫", "火山現象")
STANDARD_COLUMNS = (
    "全国地方公共団体コード", "ID", "名称", "名称_カナ", "名称_英字", "所在地_全国地方公共団体コード", "町字ID",
    "所在地_連結表記", "所在地_都道府県", "所在地_市区町村", "所在地_町字", "所在地_番地以下", "建物名等(方書)",
    "緯度", "経度", "標高", "電話番号", "内線番号", "連絡先メールアドレス", "連絡先FormURL",
    "連絡先備考（その他、SNSなど）", "郵便番号", "市区町村コード", "地方公共団体名",
    *(f"災害種別_{hazard}" for hazard in HAZARDS),
    "指定避難所との重複", "想定収容人数", "対象となる町会・自治会", "URL", "画像", "画像_ライセンス", "備考")
EXPORTS = ("csv", "geojson", "gpkg")
# Ten times the records may take this many times as long, which leaves room for a noisy machine.
MOST_GROWTH = 12

Row = dict[str, str]


def without_id(row: Row) -> Row:
    return {name: value for name, value in row.items() if name != "ID"}


def as_standard(row: Row) -> Row:
    number, address = int(row["ID"][1:]), row["住所"]
    return dict.fromkeys(STANDARD_COLUMNS, "") | {
        "全国地方公共団体コード": "170003", "ID": row["ID"], "名称": row["名称"],
        "名称_カナ": f"ダイ{number}ヒナンジョ", "名称_英字": f"dai{number}hinanjo", "所在地_連結表記": address,
        "所在地_都道府県": address[:3], "所在地_市区町村": address[3:6], "所在地_町字": address[6:9],
        "所在地_番地以下": address[9:], "緯度": row["緯度"], "経度": row["経度"], "標高": str(number % 300),
        "電話番号": f"076-000-{number % 10000:04}", "想定収容人数": row["想定収容人数"],
        **{f"災害種別_{hazard}": "1" for bit, hazard in enumerate(HAZARDS) if number >> bit & 1}}


def rewrite(bench: Bench, source: Path, name: str, change: Callable[[Row], Row], encoding: str) -> Path:
    def write(path: Path) -> None:
        with source.open(newline="") as old, path.open("w", newline="", encoding=encoding) as new:
            writer = csv.writer(new)
            for number, row in enumerate(map(change, csv.DictReader(old))):
                writer.writerows([row, row.values()] if number == 0 else [row.values()])

    return bench.make(f"{source.stem}-{name}.csv", write)


def import_anew(bench: Bench, source: Path) -> tuple[Path, Run]:
    workspace = bench.scratch / "imported.honbu"
    workspace.unlink(missing_ok=True)
    return workspace, bench.honbuctl(workspace, "import", source)


def beside_ogr2ogr(bench: Bench, work: str, source: Path) -> Figure:
    target = bench.scratch / "converted.gpkg"
    theirs = bench.run(*data.ogr2ogr_arguments(source, target))
    target.unlink()
    return compare_times(work, import_anew(bench, source)[1].seconds, "ogr2ogr", theirs.seconds)


def round_trip(bench: Bench, count: int) -> dict[str, Run]:
    workspace, imported = import_anew(bench, data.shelter_csv(bench, count))
    runs = {"Import CSV": imported}
    for extension in EXPORTS:
        target = bench.scratch / f"exported.{extension}"
        runs[f"Export {extension}"] = bench.honbuctl(workspace, "export", target)
        target.unlink()
    return runs


def describe(run: Run) -> str:
    return f"{format_time(run.seconds)}, {format_size(run.peak_bytes)}"


def measure(bench: Bench) -> Iterator[Figure]:
    rows = bench.size(peers.SHELTER_ROWS)
    source = data.shelter_csv(bench, rows)
    theirs = peers.ogr2ogr_import(bench).seconds
    workspace, ours = import_anew(bench, source)
    yield Figure(f"Import a {rows:,}-row shelter CSV", format_time(ours.seconds),
                 f"ogr2ogr: {format_time(theirs)}", "no slower", ours.seconds <= theirs)
    yield Figure("The same again, unchanged", format_time(bench.honbuctl(workspace, "import", source).seconds))

    in_use = bench.scratch / "in-use.honbu"
    bench.honbuctl(in_use, "add", "mlit:FacilityDamages", "name=Bridge")
    yield compare_times("The same into a workspace that has records",
                        bench.honbuctl(in_use, "import", source).seconds, "ogr2ogr", theirs)
    in_use.unlink()

    # ogr2ogr cannot read CP932, so its time is that for the file in UTF-8.
    legacy = rewrite(bench, source, "cp932", without_id, "cp932")
    yield compare_times("The same in CP932, with no ids", import_anew(bench, legacy)[1].seconds,
                        "ogr2ogr, UTF-8", theirs)
    yield beside_ogr2ogr(bench, f"The same in the national standard's {len(STANDARD_COLUMNS)} columns",
                         rewrite(bench, source, "standard", as_standard, "utf-8-sig"))
    zones = bench.size(50_000)
    yield beside_ogr2ogr(bench, f"Import {zones:,} hazard polygons from GeoJSON", data.hazard_geojson(bench, zones))

    few, many = bench.size(100_000), bench.size(1_000_000)
    small = round_trip(bench, few)
    for work, large in round_trip(bench, many).items():
        linear = (large.seconds <= MOST_GROWTH * small[work].seconds
                  and large.peak_bytes <= 2 * small[work].peak_bytes)
        yield Figure(f"{work}, {many:,} records", describe(large), f"{few:,} records: {describe(small[work])}",
                     f"at most {MOST_GROWTH}× the time, 2× the memory", linear)
