# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a program's accessibility tree straight from the bus; pyatspi takes seconds to do it."""

from dataclasses import dataclass

from gi.repository import Gio, GLib

ACCESSIBLE = "org.a11y.atspi.Accessible"
ROOT = "/org/a11y/atspi/accessible/root"
WINDOW_COORDINATES = 1


@dataclass
class Widget:
    name: str
    box: tuple  # left, top, width and height in its window
    window_box: tuple
    in_popup: bool  # GTK does not tell where a popover is


def connect(address):
    flags = Gio.DBusConnectionFlags
    return Gio.DBusConnection.new_for_address_sync(
        address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION, None, None)


def call(bus, peer, path, interface, method, signature="", *arguments):
    parameters = GLib.Variant(f"({signature})", arguments)
    return bus.call_sync(peer, path, interface, method, parameters, None, 0, -1, None).unpack()[0]


class Tree:
    def __init__(self, session_bus_address):
        session = connect(session_bus_address)
        self._bus = connect(call(session, "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus",
                                 "GetAddress"))

    def _ask(self, node, interface, method, *arguments):
        return call(self._bus, *node, interface, method, *arguments)

    def _walk(self, parent, window_box, in_popup=False):
        for node in self._ask(parent, ACCESSIBLE, "GetChildren"):
            name = self._ask(node, "org.freedesktop.DBus.Properties", "Get", "ss", ACCESSIBLE, "Name")
            box = self._ask(node, "org.a11y.atspi.Component", "GetExtents", "u", WINDOW_COORDINATES)
            if box[2] > 0:
                yield Widget(name, box, window_box or box, in_popup)
                yield from self._walk(node, window_box or box, in_popup or name.startswith("GtkPopover"))

    def read(self, pid):
        """Every widget that has a size, which a stack's page keeps once it has been shown.

        Empty if one went away while the tree was being read.
        """
        try:
            for application in self._ask(("org.a11y.atspi.Registry", ROOT), ACCESSIBLE, "GetChildren"):
                if pid == call(self._bus, "org.freedesktop.DBus", "/", "org.freedesktop.DBus",
                               "GetConnectionUnixProcessID", "s", application[0]):
                    return list(self._walk(application, None))
        except GLib.Error:
            pass
        return []
