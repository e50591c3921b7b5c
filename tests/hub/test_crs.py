# SPDX-License-Identifier: GPL-3.0-or-later
"""The coordinate systems of SpatialInfo, and the order of their axes."""

import pytest

from support import DAMAGE
from support.platform import Client, addition, edit, instance_id

LON, LAT = 137 + 1 / 6, 37

# The position is on zone 7's meridian, a degree north of its origin.
EAST, NORTH = 0, 110957.2

# By the linear formula for the Tokyo datum, which is good to some metres.
TOKYO = (LON + 0.000046047 * LAT + 0.000083049 * LON - 0.010041,
         LAT + 0.00010696 * LAT - 0.000017467 * LON - 0.0046020)

FRAMES = {
    "EPSG:6668": (LON, LAT), "4326": (LON, LAT), "JGD2000": (LON, LAT),
    "urn:ogc:def:crs:OGC:1.3:CRS84": (LON, LAT), "JGD2000 / (L, B)": (LON, LAT),
    "urn:ogc:def:crs:EPSG::6668": (LAT, LON), "JGD2000 / (B, L)": (LAT, LON),
    "http://www.opengis.net/def/crs/EPSG/0/4612": (LAT, LON), "JGD2000，TP/ (B,L),H": (LAT, LON),
    "EPSG:4301": TOKYO, "Tokyo": TOKYO, "TD / (B, L)": TOKYO[::-1],
    "urn:ogc:def:crs:EPSG:6.6:4301": TOKYO[::-1],
    "EPSG:6675": (EAST, NORTH), "urn:ogc:def:crs:EPSG::6675": (NORTH, EAST),
    "JGD2000 / 7 (X, Y)": (NORTH, EAST), "JGD2011 / 7 (Y, X)": (EAST, NORTH),
}


def point(crs, x, y):
    return {"spatialType": "point", "crs": crs, "point": {"coordinate": {"x": x, "y": y}}}


def read(client, record, **arguments):
    [feature] = client.call("GetFeature", condition={"featureIdentifiers": {"instanceId": record}},
                            **arguments)
    x, y = (float(axis.text) for axis in feature.find("spatialInfo/point/coordinate"))
    return feature.findtext("spatialInfo/crs"), x, y


def test_a_position_lands_where_it_belongs_and_reads_back(hub):
    client = Client(hub)
    for crs, (x, y) in FRAMES.items():
        [result] = client.call("Transaction",
                               transactionElements=addition({}, spatial=point(crs, x, y)))
        assert result.findtext("result") == "true", crs
        record = instance_id(result)
        assert read(client, record) == pytest.approx(("EPSG:6668", LON, LAT), abs=1e-4), crs
        tolerance = 1e-3 if NORTH in (x, y) else 1e-7
        assert read(client, record, crs=crs) == pytest.approx((crs, x, y), abs=tolerance)


@pytest.mark.parametrize("crs", ["JGD2000 / (B, L)", "EPSG:6675", "JGD2011 / 7 (X, Y)"])
def test_writing_back_what_was_read_does_not_move_it(hub, crs):
    record = hub.workspace.add(DAMAGE, "--point", "136.912345678,37.391234567")
    client = Client(hub)
    update = edit(record, {"name": "seen"}, baseVersion=1)
    update["featureInfo"]["spatialInfo"] = point(*read(client, record, crs=crs))
    assert client.transact(update) == ["applied"]
    assert read(client, record) == ("EPSG:6668", 136.912345678, 37.391234567)


def test_the_wrong_order_and_unknown_systems_are_refused(hub):
    client = Client(hub)
    wrong = [point("EPSG:6668", LAT, LON), point("JGD2000 / (B, L)", LON, LAT),
             point("urn:ogc:def:crs:EPSG::4301", LON, LAT), point("EPSG:6675", 1e30, 0)]
    assert client.transact(*(addition({}, spatial=shape) for shape in wrong)) == ["invalid"] * 4
    for crs in ["EPSG:1", "EPSG:6695", "JGD2011 / 20 (X, Y)", "JGD2011 / (X, Y)", "+proj=longlat"]:
        assert client.fault("GetFeature", crs=crs) == (501, "unsupported"), crs


def test_a_condition_has_a_system_of_its_own(hub):
    hub.workspace.add(DAMAGE, "--point", f"{LON},{LAT}")
    ring = [{"x": NORTH + x, "y": y} for x, y in [(-50, -50), (-50, 50), (50, 50), (50, -50)]]
    square = {"spatialType": "surface", "surface": {"exterior": {"coordinate": ring}}}
    for crs, count in [("JGD2011 / 7 (X, Y)", 1), ("EPSG:6675", 0)]:
        within = {"spatialOperator": "within", "spatialInfo": square | {"crs": crs}}
        assert len(Client(hub).call("GetFeature", condition={"spatialConditions": within})) == count


def test_a_position_beyond_the_system_comes_in_ours(hub):
    record = hub.workspace.add(DAMAGE, "--point", "47.17,0")
    assert read(Client(hub), record, crs="EPSG:6675") == ("EPSG:6668", 47.17, 0)
