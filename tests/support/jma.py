# SPDX-License-Identifier: GPL-3.0-or-later
"""Invented telegrams in the JMA's format, and a server of feeds for them."""

import hashlib
import threading
from datetime import datetime, timedelta, timezone
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

JST = timezone(timedelta(hours=9))
WAJIMA, SUZU, KANAZAWA = ("輪島市", "1720400"), ("珠洲市", "1720500"), ("金沢市", "1720100")
NOTO_COAST, KOCHI_COAST = ("石川県能登", "360"), ("高知県", "610")


def at(clock):
    """"16:10" on the day of the fixtures. A whole time is left as it is."""
    return clock if "T" in clock else f"2024-01-01T{clock}:00+09:00"


def ago(minutes):
    return (datetime.now(JST) - timedelta(minutes=minutes)).strftime("%Y-%m-%dT%H:%M:00+09:00")


def telegram(kind, clock, body="", *, title=None, event="", headline="", status="通常", info="発表", head=""):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control><Title>{kind}</Title><DateTime>{at(clock)}</DateTime><Status>{status}</Status>
<PublishingOffice>架空気象台</PublishingOffice></Control>
<Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/"><Title>{title or kind}</Title>
<ReportDateTime>{at(clock)}</ReportDateTime><TargetDateTime>{at(clock)}</TargetDateTime>
<EventID>{event}</EventID><InfoType>{info}</InfoType><Headline><Text>{headline}</Text>{head}</Headline></Head>
<Body xmlns:eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">{body}</Body></Report>"""


def named(place):
    return "<Name>{}</Name><Code>{}</Code>".format(*place)


def hypocentre(magnitude="7.0", coordinate="+37.5+137.2-10000/", attributes=""):
    return f"""<Earthquake><OriginTime>{at("16:10")}</OriginTime><Hypocenter><Area><Name>架空の沖</Name>
<eb:Coordinate {attributes}>{coordinate}</eb:Coordinate></Area></Hypocenter>
<eb:Magnitude type="Mj">{magnitude}</eb:Magnitude></Earthquake>"""


def intensities(greatest, cities=None):
    """Of the region 石川県能登. A city's None is 震度５弱以上未入電."""
    listed = "".join(
        f"<City>{named(city)}{f'<MaxInt>{value}</MaxInt>' if value else '<Condition>震度５弱以上未入電</Condition>'}</City>"
        for city, value in (cities or {}).items())
    return f"""<Intensity><Observation><MaxInt>{greatest}</MaxInt><Pref>{named(("石川県", "17"))}
<Area>{named(("石川県能登", "390"))}<MaxInt>{greatest}</MaxInt>{listed}</Area></Pref></Observation></Intensity>"""


def quake(clock, body, kind="震源・震度に関する情報", event="20240101161000", **options):
    return telegram(kind, clock, body, event=event, **options)


def tsunami(clock, coasts, event="20240101161000", **options):
    items = "".join(f"<Item><Area>{named(coast)}</Area><Category><Kind><Name>{kind}</Name></Kind></Category></Item>"
                    for coast, kind in coasts.items())
    return telegram("津波警報・注意報・予報a", clock, f"<Tsunami><Forecast>{items}</Forecast></Tsunami>",
                    event=event, **options)


def warning(clock, cities, **options):
    """The renewed heavy rain warning. A city's kind is "解除" when it is lifted."""
    items = "".join(f"<Item><Kind><Name>{kind}</Name></Kind><Area>{named(city)}</Area></Item>"
                    for city, kind in cities.items())
    return telegram("気象警報・注意報（Ｒ０６）（大雨）", clock,
                    f'<Warning type="気象警報・注意報（市町村等）">{items}</Warning>',
                    title="石川県大雨警報・注意報", **options)


def volcano(kind, clock, what, more="", event="306", **options):
    """With no municipalities."""
    body = f"""<VolcanoInfo><Item><Kind><Name>{what}</Name></Kind>
<Areas><Area>{named(("浅間山", "306"))}</Area></Areas></Item></VolcanoInfo>{more}"""
    return telegram(kind, clock, body, event=event, headline=what, **options)


def notice(title, clock, what, district, **options):
    head = f"""<Information><Item><Kind><Name>{what}</Name></Kind>
<Areas><Area>{named(district)}</Area></Areas></Item></Information>"""
    return telegram("府県気象防災速報", clock, title=title, head=head, **options)


def river(clock, level, later, forecast):
    """A river at `level` metres, with `forecast` for the time `later`. Its danger level is 5.2."""
    head = f"""<Information type="指定河川洪水予報（河川）"><Item><Kind>{named(("氾濫警戒情報", "30"))}</Kind>
<Areas><Area>{named(("架空川", "8400000001"))}</Area></Areas></Item></Information>"""
    body = f"""<MeteorologicalInfos><TimeSeriesInfo><TimeDefines>
<TimeDefine timeId="1"><DateTime>{at(clock)}</DateTime></TimeDefine>
<TimeDefine timeId="2"><DateTime>{at(later)}</DateTime></TimeDefine></TimeDefines>
<Item><Kind><Property><WaterLevelPart><eb:WaterLevel type="水位" refID="1">{level}</eb:WaterLevel>
<eb:WaterLevel type="水位" refID="2">{forecast}</eb:WaterLevel></WaterLevelPart></Property></Kind>
<Station><Name>架空橋</Name></Station></Item></TimeSeriesInfo></MeteorologicalInfos>
<AdditionalInfo><FloodForecastAddition><HydrometricStationPart><Area><Name>架空橋</Name></Area>
<Criteria><eb:WaterLevel type="レベル４氾濫危険水位">5.2</eb:WaterLevel></Criteria>
</HydrometricStationPart></FloodForecastAddition></AdditionalInfo>"""
    return telegram("指定河川洪水予報", clock, body, title="架空川氾濫警戒情報", event="840000000100", head=head)


def take_in(workspace, *telegrams):
    """Imports them in one command, and returns its counts."""
    names = [hashlib.sha256(text.encode()).hexdigest()[:12] + ".xml" for text in telegrams]
    return workspace.json("import", *(workspace.site.write(name, text) for name, text in zip(names, telegrams)))


class FeedServer:
    """The four feeds on loopback. A short feed lists its last `depth` entries; a long one, all."""

    FEEDS = ("eqvol", "extra", "other", "regular")

    def __init__(self, depth=3):
        self.depth = depth
        self.entries = {name: [] for name in self.FEEDS}
        self.documents = {}
        self.long_feeds_reach = "9999"  # they are written hourly, so may lack what is later
        self.failing = set()
        self.requests = []
        server = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                status, body = server._answer(self.path.rpartition("/")[2])
                etag = f'"{hashlib.sha256(body).hexdigest()[:16]}"'
                if status == 200 and self.headers["If-None-Match"] == etag:
                    status, body = 304, b""
                server.requests.append((self.path.rpartition("/")[2], status))
                self.send_response(status)
                self.send_header("ETag", etag)
                self.send_header("Content-Length", str(len(body)))
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *arguments):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}/feed/"
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()

    def stop(self):
        self._server.shutdown()
        self._server.server_close()

    def publish(self, feed, name, clock, text, link=None):
        self.documents[name] = text.encode()
        self.entries[feed].append((at(clock), link or f"../data/{name}"))

    def take_requests(self):
        requests, self.requests = self.requests, []
        return requests

    def _answer(self, name):
        feed = name.removesuffix(".xml").removesuffix("_l")
        if name in self.failing:
            return 503, b""
        if feed not in self.FEEDS:
            return (200, self.documents[name]) if name in self.documents else (404, b"")
        entries = self.entries[feed][-self.depth:]
        if name.endswith("_l.xml"):
            entries = [entry for entry in self.entries[feed] if entry[0] <= self.long_feeds_reach]
        listed = "".join(f'<entry><updated>{time}</updated><link href="{link}"/></entry>'
                         for time, link in reversed(entries))
        updated = entries[-1][0] if entries else at("00:00")
        return 200, f'<feed xmlns="http://www.w3.org/2005/Atom"><updated>{updated}</updated>{listed}</feed>'.encode()
