# SPDX-License-Identifier: GPL-3.0-or-later
"""The real window on a desktop of its own.

Input goes in as X events through xdotool. What the window shows is read from its accessibility
tree, and the map from screenshots.
"""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

from PIL import ImageGrab

import support
from support import HONBU, PATIENCE, samples
from window.accessibility import Tree, call, connect

SCREEN = (2048, 1200)


def wait_for(condition, what="the window"):
    return support.wait_for(condition, what, float(os.environ.get("HONBU_TEST_WAIT", 60)))


class Desktop:
    """Xvfb, a window manager and a session bus."""

    def __init__(self, folder):
        self._cleanup = contextlib.ExitStack()
        self.environment = {"PATH": os.environ["PATH"], "HOME": str(folder),
                            "XDG_RUNTIME_DIR": str(folder)}
        display = self.start("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset",
                              "-screen", "0", "{}x{}x24".format(*SCREEN)).readline().strip()
        self.environment["DISPLAY"] = f":{display}"
        bus = self.start("dbus-daemon", "--session", "--nofork", "--print-address").readline()
        self.environment["DBUS_SESSION_BUS_ADDRESS"] = bus.strip()
        self.start("openbox", "--sm-disable")
        wait_for(lambda: self.xdotool("get_num_desktops", check=False), "the window manager")
        self._notifications = folder / "notifications"
        self.start(sys.executable, Path(__file__).with_name("notifications.py"), self._notifications).readline()
        self.tree = Tree(self.environment["DBUS_SESSION_BUS_ADDRESS"])

    def start(self, *command):
        process = self._cleanup.enter_context(subprocess.Popen(
            command, env=self.environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
            text=True, start_new_session=True))
        self._cleanup.callback(os.killpg, process.pid, signal.SIGTERM)
        return process.stdout

    def close(self):
        self._cleanup.close()

    def xdotool(self, *arguments, check=True):
        return subprocess.run(
            ["xdotool", *map(str, arguments)], env=self.environment | {"LANG": "C.UTF-8"},
            capture_output=True, text=True, check=check, timeout=PATIENCE).stdout

    def has_service(self, name):
        return call(connect(self.environment["DBUS_SESSION_BUS_ADDRESS"]), "org.freedesktop.DBus", "/",
                    "org.freedesktop.DBus", "NameHasOwner", "s", name)

    def notifications(self):
        """The titles of those on show."""
        return self._notifications.read_text().splitlines()

    def screenshot(self):
        return ImageGrab.grab(xdisplay=self.environment["DISPLAY"])


class Window:
    """One running `honbu`."""

    def __init__(self, desktop, site, arguments, environment):
        self.desktop = desktop
        self._log = site.folder / f"window-{id(self)}.log"
        shared = {name: desktop.environment[name]
                  for name in ("DISPLAY", "DBUS_SESSION_BUS_ADDRESS")}
        toolkit = {"GSETTINGS_BACKEND": "keyfile", "GSK_RENDERER": "cairo", "GDK_DEBUG": "gl-disable",
                   "GTK_USE_PORTAL": "0", "ADW_DISABLE_PORTAL": "1"}
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [HONBU, *map(str, arguments)], cwd=site.folder, stdout=log, stderr=log,
                env=site.window_environment | shared | toolkit | environment)

    @property
    def log(self):
        return self._log.read_text()

    def quit(self):
        """Requires a clean exit with nothing in the log."""
        self.process.terminate()
        assert self.process.wait(PATIENCE) == 0, self.log
        assert self.log == ""

    def _widgets(self):
        assert self.process.poll() is None, self.log
        return self.desktop.tree.read(self.process.pid)

    def texts(self):
        return [widget.name for widget in self._widgets() if widget.name]

    def expect(self, *parts):
        """Waits until each of `parts` is in some text on show."""
        seen = []

        def showing():
            seen[:] = self.texts()
            return all(any(part in text for text in seen) for part in parts)

        try:
            wait_for(showing)
        except AssertionError:
            self.desktop.screenshot().save(self._log.with_suffix(".png"))
            raise AssertionError(f"{parts} not among {seen}\n{self.log}") from None

    def expect_gone(self, part):
        """Waits until `part` is in no text on show."""
        wait_for(lambda: (texts := self.texts()) and not any(part in text for text in texts),
                 f"{part} to go")

    def locate(self, name, index=-1):
        """The left, top, width and height on the screen of the last widget called `name`."""
        widget = wait_for(lambda: [widget for widget in self._widgets() if widget.name == name],
                          f"a widget called {name}")[index]
        window = dict(line.split("=") for line in self.desktop.xdotool(
            "getactivewindow", "getwindowgeometry", "--shell").split())
        scale = int(window["WIDTH"]) // widget.window_box[2]
        border = (int(window["WIDTH"]) - widget.window_box[2] * scale) // 2
        x, y, width, height = (length * scale for length in widget.box)
        return int(window["X"]) + border + x, int(window["Y"]) + border + y, width, height

    def click_at(self, x, y, button=1):
        self.desktop.xdotool("mousemove", round(x), round(y), "click", button)

    def click(self, name, index=-1):
        # A dialog is still being placed when its widgets are first listed.
        x, y, width, height = wait_for(lambda: (box := self.locate(name, index)) == self.locate(name, index) and box)
        self.click_at(x + width / 2, y + height / 2)

    def drag(self, start, end):
        middle = [(a + b) / 2 for a, b in zip(start, end)]
        start, middle, end = ([round(n) for n in point] for point in (start, middle, end))
        self.desktop.xdotool("mousemove", *start, "mousedown", 1, "mousemove", *middle,
                             "mousemove", *end, "mouseup", 1)

    def drop(self, path):
        """Drags the file `path` onto the map from another program."""
        left, top, width, height = self.map_box()
        xdotool = self.desktop.xdotool
        self.desktop.start(sys.executable, Path(__file__).with_name("drag_source.py"), path)
        source = xdotool("search", "--sync", "--onlyvisible", "--name", "drag source").strip()
        xdotool("windowmove", "--sync", source, 0, 0, "sleep", 1, "mousemove", 10, 10, "mousedown", 1)
        for step in range(1, 11):
            xdotool("mousemove", (left + width // 2) * step // 10, (top + height // 2) * step // 10,
                    "sleep", 0.2)
        xdotool("mouseup", 1, "sleep", 1, "windowunmap", "--sync", source)

    def press(self, *keys):
        self.desktop.xdotool("key", "--delay", 40, *keys)

    def type(self, text):
        self.desktop.xdotool("type", "--delay", 20, text.replace("\n", "\r"))

    def paste(self, text):
        """For Japanese, of which xdotool drops characters."""
        subprocess.run(["xclip", "-selection", "clipboard"], input=text.encode(), check=True,
                       env=self.desktop.environment, stdout=subprocess.DEVNULL,
                       stderr=subprocess.DEVNULL)
        self.press("ctrl+v")
        self.desktop.xdotool("sleep", 0.3)

    def choose(self, item):
        """Takes `item` from the menu or list that is opening."""
        seen = [None]

        # A menu that is still appearing lacks some of its items, so two looks must agree.
        def find():
            names = list(dict.fromkeys(widget.name for widget in self._widgets() if widget.in_popup
                                       and widget.name and not widget.name.startswith(("Gtk", "Ctrl+", "Shift+"))))
            seen.append(names)
            return item in names and names == seen[-2] and ["Home"] + ["Down"] * names.index(item)

        self.press(*wait_for(find, f"{item} to be on offer"), "Return")

    def choose_file(self, path):
        self.expect("Other Locations")
        self.press("ctrl+l", "ctrl+a")
        self.type(str(path))

        # The chooser ignores Return while it is still looking the path up, and one too many would
        # close the dialog that follows.
        def closed():
            self.press("Return")
            again = time.monotonic() + 3
            while "Other Locations" in wait_for(self.texts):
                if time.monotonic() > again:
                    return False
            return True

        wait_for(closed, "the chooser to close")

    def connect(self, hub, token=None):
        self.expect(" unsent")
        self.press("ctrl+k")
        self.expect("Its administrator can give you")
        self.type(f"{hub.url}\n{token or hub.token}\n")

    def map_box(self):
        return self.locate("HonbuMarksLayer")

    def show_whole_page(self):
        """A sketch opens as wide as its pane. The wheel leaves the focus in the form."""
        left, top, width, height = self.locate("Fax page")
        self.desktop.xdotool("mousemove", left + width // 2, top + height // 2, "click", "--repeat", 8, "--delay", 20, 5)

    def find_on_page(self, x, y, paper_width, paper_height):
        """Where a point of the open fax is on the screen, if it is shown whole and in its true proportions."""
        left, top, width, height = self.locate("Fax page")
        scale = min(width / paper_width, height / paper_height)
        return left + width / 2 + (x - paper_width / 2) * scale, top + height / 2 + (y - paper_height / 2) * scale

    def find_on_fax(self, x, y):
        """The same for a pixel of the sample fax."""
        return self.find_on_page(*(pixels / dpi for pixels, dpi in zip((x, y, *samples.FAX_SIZE), samples.FAX_DPI * 2)))

    def find_colour(self, colour, box=None):
        """Waits for pixels of exactly `colour` in `box`, or on the map, and returns them."""
        left, top, width, height = box or self.map_box()

        def find():
            picture = self.desktop.screenshot().crop((left, top, left + width, top + height))
            return [(left + i % width, top + i // width)
                    for i, pixel in enumerate(picture.getdata()) if pixel == colour]

        return wait_for(find, f"the colour {colour} on the map")

    def find_symbol(self, colour):
        """The middle of the only thing of that colour on the map, once it has stopped moving."""
        last = []

        def settled():
            xs, ys = zip(*self.find_colour(colour))
            last.append(((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2))
            return len(last) > 1 and last[-1] == last[-2] and last[-1]

        return wait_for(settled, "the map to settle")
