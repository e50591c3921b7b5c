# SPDX-License-Identifier: GPL-3.0-or-later
"""Polling the Atom feeds, on loopback."""

import json
import signal

import pytest

from support import PATIENCE
from support.jma import WAJIMA, FeedServer, ago, at, hypocentre, quake, warning


def publish_quakes(feed, *clocks):
    for clock in clocks:
        feed.publish("eqvol", f"{clock}.xml", clock, quake(clock, hypocentre(), event=clock))


def fetched(feed):
    return sorted(name for name, _ in feed.take_requests() if name in feed.documents)


def test_each_telegram_is_fetched_once_and_a_quiet_feed_costs_nothing(console, feed):
    publish_quakes(feed, "10:00", "10:01")
    assert console.json("jma", "poll", feed.url) == {"fetched": 2, "failed": 0, "waiting": 0}
    assert fetched(feed) == ["10:00.xml", "10:01.xml"]

    assert console.json("jma", "poll", feed.url)["fetched"] == 0
    assert feed.take_requests() == [(f"{name}.xml", 304) for name in FeedServer.FEEDS]

    publish_quakes(feed, "10:02")
    console.run("jma", "poll", feed.url)
    assert [name for name, status in feed.take_requests() if status == 200] == ["eqvol.xml", "10:02.xml"]
    assert console.count() == 3


def test_an_outage_is_caught_up_even_before_the_long_feed_has_all_of_it(console, feed):
    publish_quakes(feed, "10:00")
    console.run("jma", "poll", feed.url)
    publish_quakes(feed, "11:00", "12:00", "12:30", "12:40", "12:41", "12:42")
    feed.long_feeds_reach = at("12:00")

    assert console.json("jma", "poll", feed.url)["fetched"] == 5
    assert console.json("jma", "status", feed.url)["behind"]
    feed.long_feeds_reach = at("13:00")
    assert console.json("jma", "poll", feed.url)["fetched"] == 1
    assert not console.json("jma", "status", feed.url)["behind"]
    assert fetched(feed) == sorted(feed.documents)
    assert console.count() == 7


def test_a_telegram_that_fails_holds_up_no_other_and_is_tried_again(console, feed):
    publish_quakes(feed, "10:00", "10:01")
    feed.failing = {"10:00.xml", "extra.xml"}

    result = console.run("jma", "poll", feed.url, status=1)
    assert "10:00.xml" in result.stderr and "503" in result.stderr
    assert console.count() == 1
    assert console.json("jma", "status", feed.url)["heard"] is None

    # By now it has left the short feed.
    publish_quakes(feed, "10:02", "10:03")
    feed.failing = set()
    console.run("jma", "poll", feed.url)
    assert console.count() == 4


@pytest.mark.parametrize("text, link, cause", [
    ("<html>工事中</html>", None, "not a telegram"),
    (quake("10:00", hypocentre()), "file:///no/such/telegram.xml", "own server"),
])
def test_an_entry_that_is_no_telegram_of_this_server_is_refused(console, feed, text, link, cause):
    feed.publish("eqvol", "odd.xml", "10:00", text, link)
    publish_quakes(feed, "10:01")

    assert cause in console.run("jma", "poll", feed.url, status=1).stderr
    assert console.count() == 1


def test_other_prefectures_weather_is_not_fetched(console, feed):
    for office in ("170000", "390000", "010000"):
        feed.publish("extra", f"20240101000000_0_VPWW55_{office}.xml", "09:00", warning("09:00", {WAJIMA: "レベル３大雨警報"}))
    console.run("jma", "area", "17204")
    console.run("jma", "poll", feed.url)

    assert [name[-10:-4] for name in fetched(feed)] == ["010000", "170000"]


def test_a_feed_with_no_news_for_an_hour_is_quiet(console, feed):
    publish_quakes(feed, ago(90))
    console.run("jma", "poll", feed.url)
    status = console.json("jma", "status", feed.url)
    assert (status["quiet"], status["updated"]) == (True, feed.entries["eqvol"][0][0])

    publish_quakes(feed, ago(1))
    console.run("jma", "poll", feed.url)
    assert not console.json("jma", "status", feed.url)["quiet"]


def test_watching_goes_on_until_it_is_stopped(console, feed):
    process = console.spawn("jma", "watch", feed.url + "eqvol.xml", "--every", 1)
    assert json.loads(process.stdout.readline())["fetched"] == 0
    publish_quakes(feed, "10:00")
    while json.loads(process.stdout.readline())["fetched"] == 0:
        pass

    process.send_signal(signal.SIGTERM)
    assert process.wait(PATIENCE) == 0
    assert console.count() == 1


def test_the_real_feeds_are_read(console, feed, shared_data):
    """Their links are turned to this server, which has none of their telegrams."""
    for path in (shared_data / "jma/feed").glob("*.xml"):
        text = path.read_text()
        for scheme in ("https", "http"):
            text = text.replace(f"{scheme}://www.data.jma.go.jp/developer/xml/", feed.url)
        feed.documents[path.name] = text.encode()

        result = console.run("jma", "poll", feed.url + path.name, status=1)
        assert json.loads(result.stdout)["failed"] == text.count("<entry>")
