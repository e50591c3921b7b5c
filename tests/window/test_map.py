# SPDX-License-Identifier: GPL-3.0-or-later
"""The map's layers, and tiles from a server on loopback."""

import http.server
import io
import math
import threading

import pytest
from PIL import Image, ImageDraw

from support import DAMAGE, SHELTER
from window.desktop import wait_for

LAND = (0xF7, 0xF5, 0xF0)
SEA = (0xD3, 0xE5, 0xF1)
MAJOR_DAMAGE = (0xE0, 0x1B, 0x24)
PAPER = (255, 240, 200)
TARGET = (0, 0, 255)
SPOT = (136.9, 37.39)


class Tiles(http.server.BaseHTTPRequestHandler):
    """Plain tiles with a blue square about SPOT."""

    def do_GET(self):
        zoom, column, row = map(int, self.path.removesuffix(".png").split("/")[1:])
        world = 256 * 2 ** zoom
        x = (SPOT[0] / 360 + 0.5) * world - column * 256
        y = (0.5 - math.asinh(math.tan(math.radians(SPOT[1]))) / math.tau) * world - row * 256
        tile = Image.new("RGB", (256, 256), PAPER)
        ImageDraw.Draw(tile).rectangle((x - 40, y - 40, x + 40, y + 40), TARGET)
        png = io.BytesIO()
        tile.save(png, "PNG")
        self.send_response(200)
        self.end_headers()
        self.wfile.write(png.getvalue())

    def log_message(self, *arguments):
        pass


@pytest.fixture
def tile_server():
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever).start()
        yield server
        server.shutdown()


def test_with_no_network_the_map_shows_japan_and_no_errors(launch, console):
    window = launch(console.path)
    assert len(window.find_colour(LAND)) > 10_000
    assert len(window.find_colour(SEA)) > 10_000
    window.expect("Offline outline map · Natural Earth")
    window.quit()


def test_tiles_line_up_with_records_are_credited_and_outlast_their_server(launch, console, tile_server):
    console.add(DAMAGE, "--point", "{},{}".format(*SPOT), "scale=2")
    console.add(SHELTER, "--point", "136.97,37.43")  # Makes the zoom a fraction.
    window = launch(console.path)
    window.click("Background Map")
    window.expect("Other tiles")
    window.press("End", "Return")
    window.expect("Credit to show on the map")
    window.type(f"http://127.0.0.1:{tile_server.server_port}/{{z}}/{{x}}/{{y}}.png\tTown <office>\n")
    window.expect("Town <office> · Natural Earth")

    def lined_up():
        return math.dist(window.find_symbol(TARGET), window.find_symbol(MAJOR_DAMAGE)) < 3

    wait_for(lined_up, "the tiles to lie under the record")
    window.quit()

    tile_server.shutdown()
    tile_server.server_close()
    window = launch(console.path)
    assert window.find_colour(TARGET)
    window.quit()


def test_a_layer_is_switched_off_and_a_cluster_opened(launch, console):
    console.add(DAMAGE, "--point", "136.9,37.39", "name=Worst", "scale=2")
    console.add(DAMAGE, "--point", "136.901,37.39", "name=Least", "scale=4")
    console.add(SHELTER, "--point", "137.3,37.0", "name=School")
    window = launch(console.path)
    window.expect("3 records")

    window.click("Shelters")
    window.expect("2 records")
    assert "School" not in window.texts()

    window.click_at(*window.find_symbol(MAJOR_DAMAGE))
    window.click_at(*window.find_symbol((0xF5, 0xC2, 0x11)))
    window.expect("Damage · Minor")
    window.quit()


def test_symbols_have_twice_the_pixels_on_a_hidpi_screen(launch, console):
    console.add(DAMAGE, "--point", "136.9,37.39", "scale=2")
    areas = []
    for scale in ("1", "2"):
        window = launch(console.path, GDK_SCALE=scale)
        window.find_symbol(MAJOR_DAMAGE)
        areas.append(len(window.find_colour(MAJOR_DAMAGE)))
        window.quit()

    # A symbol that was merely enlarged would lose its pure colour to blur, not gain it.
    assert areas[1] > 4 * areas[0]


def test_a_record_across_the_ocean_leaves_the_map_on_japan(launch, console):
    console.add(DAMAGE, "name=Bridge", "scale=2", "--point", "136.9,37.39")
    console.add("mlit:Earthquake", "center=Chile", "--point", "-72,-35")
    launch(console.path).expect("Bridge", "1 record")
