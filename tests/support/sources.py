# SPDX-License-Identifier: GPL-3.0-or-later
"""Invented files of the open-data pilot's sources."""

from datetime import datetime, timedelta, timezone


def bufr(descriptors, subsets, time, update=0, centre=34):
    """A message of edition 4. Each subset is a list of (bits, stored number or None for missing)."""
    def section(body):
        return (len(body) + 3).to_bytes(3, "big") + body

    bits = "".join(f"{2 ** width - 1 if number is None else number:0{width}b}"
                   for subset in subsets for width, number in subset)
    bits += "0" * (-len(bits) % 8)
    codes = b"".join((int(d[0]) << 14 | int(d[1:3]) << 8 | int(d[3:])).to_bytes(2, "big") for d in descriptors.split())
    body = (section(bytes([0, 0, centre, 0, 0, update, 0, 0, 255, 255, 13, 1, *divmod(time.year, 256),
                           time.month, time.day, time.hour, time.minute, 0]))
            + section(b"\0" + len(subsets).to_bytes(2, "big") + b"\x80" + codes)
            + section(b"\0" + int(bits, 2).to_bytes(len(bits) // 8, "big")) + b"7777")
    return b"BUFR" + (len(body) + 8).to_bytes(3, "big") + b"\4" + body


def to_utc(clock):
    return datetime.fromisoformat(f"2024-01-24T{clock}") - timedelta(hours=9)


def amedas(clock, rain, snow=None, quality=0, update=0):
    """Station 56999 at `clock` JST on 24 January 2024, at -1.5 ℃, with mm of rain in the hour and cm of snow.
    A `clock` of None is now."""
    time = to_utc(clock) if clock else datetime.now(timezone.utc)
    subset = [(7, 56), (10, 999), (12, time.year), (4, time.month), (6, time.day), (5, time.hour), (6, time.minute),
              (25, 12765000), (26, 31607500), (3, 0), (12, 2717), (3, 0), (16, None if snow is None else snow + 2),
              (8, 1), (12, 2048 - 10), (3, 0), (14, 6), (3, quality), (14, None if rain is None else round(rain * 10) + 1)]
    return bufr("001200 001201 301011 301012 301021 025219 012001 025219 013013 "
                "105000 031001 004025 025219 013011 025219 013019", [subset], time, update)


def catchment(clock, rivers):
    """`rivers` maps a river's number to {(third mesh, minutes ahead): index}."""
    def cells(values):
        for (mesh, ahead), index in values.items():
            yield from [(7, int(mesh[:2])), (7, int(mesh[2:4])), *((4, int(digit)) for digit in mesh[4:]),
                        (12, 2048 + ahead), (12, round(index * 10))]

    return bufr("001210 103000 031002 301200 004025 013212",
                [[(24, river - 80000000), (16, len(values)), *cells(values)] for river, values in rivers.items()],
                to_utc(clock))


def outages(clock, west, east):
    return (f"電力供給情報（一覧）\n登録時刻,2024年01月02日 {clock}\n災害名称,沖島地震\n"
            f"都道府県,市区町村,停電軒数,停電率(速報)(%)\n全国,,99999,\n石川県,計,9999,\n,西浦市,{west},12.5\n,沖島郡東浦町,{east},\n")


def ploughing(start, minutes, west=136.01, vehicle="77479786d1ac45692980530e3df7d438dc99bd7c"):
    """A position each minute, going east by a thousandth of a degree."""
    return "".join(f"37.65,{west + i / 1000:.3f},{datetime.fromisoformat(start) + timedelta(minutes=i)},{vehicle}\n"
                   for i in range(minutes + 1))


def instant(tag, time):
    return f"<cao:{tag}><gml:TimeInstant><gml:timePosition>{time}</gml:timePosition></gml:TimeInstant></cao:{tag}>"


REPORTED = instant("reportDateTime", "2024-01-02T09:00:00")
OUTLINE = f"""<?xml version="1.0" encoding="UTF-8"?>
<cao:Dataset gml:id="data" xmlns:cao="http://www.cao.go.jp/schemas/mieruka/gml"
  xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:xlink="http://www.w3.org/1999/xlink">
<gml:boundedBy><gml:Envelope srsName="JGD2000 / (B, L)"/></gml:boundedBy>
<gml:Point gml:id="pt_1"><gml:pos>37.75 136.25</gml:pos></gml:Point>
<gml:Point gml:id="pt_2"><gml:pos>37.62 136.05</gml:pos></gml:Point>
<cao:EarthquakeInformation gml:id="fi_1">{instant("dateTimeOfEarthquake", "2024-01-01T16:10:00")}
  <cao:seismicCenter>沖島沖</cao:seismicCenter><cao:epicenter xlink:href="#pt_1"/>
  <cao:seismicIntensity>7</cao:seismicIntensity><cao:magnitude>7.1</cao:magnitude>
  <cao:earthquakeName>沖島地震</cao:earthquakeName></cao:EarthquakeInformation>
<cao:CutOffWater gml:id="fi_2"><cao:cutOffWaterHouse>2400</cao:cutOffWaterHouse>
  <cao:recoveryStatus>給水車2台</cao:recoveryStatus></cao:CutOffWater>
<cao:MunicipalReport gml:id="fi_3"><cao:cityName>東浦町</cao:cityName><cao:cityCode>17902</cao:cityCode>{REPORTED}
  <cao:lossOfLives><cao:LossOfLives><cao:deadPerson>2</cao:deadPerson>
    <cao:slightlyInjuredPerson>11</cao:slightlyInjuredPerson></cao:LossOfLives></cao:lossOfLives>
  <cao:isolatedVillage><cao:IsolatedVillage><cao:isolatedPerson>40</cao:isolatedPerson></cao:IsolatedVillage></cao:isolatedVillage>
  <cao:cutOffWater xlink:href="#fi_2"/></cao:MunicipalReport>
<cao:IsoseismalMap gml:id="fi_4"><cao:upperLevelMeshCode>5636</cao:upperLevelMeshCode>
  <cao:data><cao:IsoseismalMapData><cao:meshCode>56363000</cao:meshCode>
    <cao:seismicIntensityClass>6強</cao:seismicIntensityClass>{REPORTED}</cao:IsoseismalMapData></cao:data>
  <cao:data><cao:IsoseismalMapData><cao:meshCode>563630014</cao:meshCode>
    <cao:seismicIntensityClass>5-</cao:seismicIntensityClass>{REPORTED}</cao:IsoseismalMapData></cao:data></cao:IsoseismalMap>
<cao:Port gml:id="fi_5"><cao:name>西浦港</cao:name><cao:location xlink:href="#pt_2"/>
  <cao:report><cao:DamageReport>{REPORTED}<cao:damageStatus>岸壁の沈下</cao:damageStatus></cao:DamageReport></cao:report></cao:Port>
<cao:Refuge gml:id="fi_6"><cao:buildingName>西浦小学校</cao:buildingName><cao:location xlink:href="#pt_2"/>
  <cao:peopleCapacityForIndoorRefuge>200</cao:peopleCapacityForIndoorRefuge>
  <cao:response><cao:RefugeEmergencyResponse>{REPORTED}{instant("dateTimeEvacationCenterOpened", "2024-01-01T17:00:00")}
    <cao:numberOfEvacueesAtReportDateTime>85</cao:numberOfEvacueesAtReportDateTime></cao:RefugeEmergencyResponse></cao:response></cao:Refuge>
<cao:GovernmentCountermeasure gml:id="fi_7"><cao:otherGovernment>調査団を派遣</cao:otherGovernment></cao:GovernmentCountermeasure>
</cao:Dataset>
"""
