# SPDX-License-Identifier: GPL-3.0-or-later
"""A made-up corner of Noto, with a place of every location type.

Route 249 runs east from post 10, turns north at 11 and east again at 12. The office's area holds
the road and not the river. Wajima has an island.
"""

import json

KAWAI = "石川県輪島市河井町"
TSUKADA = "石川県輪島市塚田町"

# From 10.5 kp to 12.5 kp.
ROUND_THE_BEND = [[136.9055, 37.39], [136.911, 37.39], [136.911, 37.399], [136.9165, 37.399]]

TOWNS = """都道府県コード,都道府県名,市区町村コード,市区町村名,大字町丁目名,緯度,経度
17,石川県,17204,輪島市,河井町,37.392,136.9
17,石川県,17204,輪島市,塚田町,37.4,136.93
17,石川県,17204,輪島市,本町,37.3,136.8
17,石川県,17202,七尾市,本町,37.04,136.96
"""

POSTCODES = """17204,"928  ","9280001","ｲｼｶﾜｹﾝ","ﾜｼﾞﾏｼ","ｶﾜｲﾏﾁ","石川県","輪島市","河井町",0,0,0,0,0,0
"""

ROAD_POSTS = """路線名,距離標,緯度,経度
国道249号,10,37.39,136.9
国道249号,11,37.39,136.911
国道249号,12,37.399,136.911
国道249号,13,37.399,136.922
国道249号,14,37.399,136.933
"""

RIVER_POSTS = """河川名,左右岸,距離標,緯度,経度
河原田川,左岸,1,37.37,136.905
河原田川,左岸,2,37.361,136.905
河原田川,右岸,1,37.37,136.906
河原田川,右岸,2,37.361,136.906
"""


def _feature(name, kind, shape, coordinates, **properties):
    return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates},
            "properties": {"名称": name, "場所型": kind} | properties}


def _box(west, south, east, north):
    return [[[west, south], [east, south], [east, north], [west, north], [west, south]]]


NAMES = [
    _feature("朝市会館 <A&B>", "LT_Fc", "Point", [136.902, 37.394]),
    _feature("塚田橋", "LT_RdFc", "Point", [136.925, 37.399], 路線名="国道249号"),
    _feature("横地水門", "LT_RivFc", "Point", [136.905, 37.365], 河川名="河原田川"),
    _feature("曲がり角交差点", "LT_RdNd", "Point", [136.911, 37.39], 路線名="国道249号"),
    _feature("仁行川合流点", "LT_RivNd", "Point", [136.9055, 37.362], 河川名="河原田川"),
    _feature("奥能登国道事務所", "LT_Office", "Polygon", _box(136.89, 37.38, 136.95, 37.41)),
    _feature("塚田出張所", "LT_Branch", "Polygon", _box(136.92, 37.38, 136.95, 37.41)),
]


BOUNDARIES = [{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": _box(*box)},
               "properties": {"N03_001": "石川県", "N03_004": city, "N03_007": code}}
              for city, code, box in [("輪島市", "17204", (136.7, 37.2, 137, 37.45)),
                                      ("輪島市", "17204", (136.9, 37.84, 136.93, 37.86)),
                                      ("七尾市", "17202", (136.8, 37, 137.05, 37.2))]]


def load(workspace):
    files = {"towns.csv": TOWNS, "KEN_ALL.CSV": POSTCODES, "road-posts.csv": ROAD_POSTS,
             "river-posts.csv": RIVER_POSTS,
             "names.geojson": json.dumps({"type": "FeatureCollection", "features": NAMES}),
             "N03.geojson": json.dumps({"type": "FeatureCollection", "features": BOUNDARIES})}
    workspace.run("pack", "add", *(workspace.site.write(name, text) for name, text in files.items()))
    return workspace
