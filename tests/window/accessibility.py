# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a program's accessibility tree straight from the bus; pyatspi takes seconds to do it."""

from dataclasses import dataclass

from gi.repository import Gio, GLib

ACCESSIBLE = "org.a11y.atspi.Accessible"
ROOT = "/org/a11y/atspi/accessible/root"
WINDOW_COORDINATES = 1

# An interface, a method and its parameters.
CHILDREN = (ACCESSIBLE, "GetChildren", None)
NAME = ("org.freedesktop.DBus.Properties", "Get", GLib.Variant("(ss)", (ACCESSIBLE, "Name")))
EXTENTS = ("org.a11y.atspi.Component", "GetExtents", GLib.Variant("(u)", (WINDOW_COORDINATES,)))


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


def walk(nodes, parent, window_box=None, in_popup=False):
    for node in filter(nodes.__contains__, nodes[parent][2]):
        name, box, _ = nodes[node]
        yield Widget(name, box, window_box or box, in_popup)
        yield from walk(nodes, node, window_box or box, in_popup or name.startswith("GtkPopover"))


class Tree:
    def __init__(self, session_bus_address):
        self._context = GLib.MainContext()
        session = connect(session_bus_address)
        self._bus = connect(call(session, "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus",
                                 "GetAddress"))

    def _ask(self, node, interface, method, *arguments):
        return call(self._bus, *node, interface, method, *arguments)

    def _ask_all(self, nodes, *questions):
        """For each question, a reply from each node. All are sent before any is waited for."""
        replies = {}

        def answered(bus, result, key):
            replies[key] = result

        self._context.push_thread_default()
        for q, (interface, method, parameters) in enumerate(questions):
            for n, (peer, path) in enumerate(nodes):
                self._bus.call(peer, path, interface, method, parameters, None, 0, -1, None, answered, (q, n))
        self._context.pop_thread_default()
        while len(replies) < len(nodes) * len(questions):
            self._context.iteration(True)
        return [[self._bus.call_finish(replies[q, n]).get_child_value(0) for n in range(len(nodes))]
                for q in range(len(questions))]

    def _survey(self, application):
        """The name, box and children of each node that has a size, a level of the tree at a time."""
        found = {}
        level = self._ask(application, ACCESSIBLE, "GetChildren")
        found[application] = ("", None, level)
        while level:
            [boxes] = self._ask_all(level, EXTENTS)
            boxes = {node: tuple(box.get_child_value(i).get_int32() for i in range(4))
                     for node, box in zip(level, boxes)}
            shown = [node for node in level if boxes[node][2] > 0]
            level = []
            for node, name, listing in zip(shown, *self._ask_all(shown, NAME, CHILDREN)):
                children = [(node[0], listing.get_child_value(i).get_child_value(1).get_string())
                            for i in range(listing.n_children())]
                found[node] = (name.get_variant().get_string(), boxes[node], children)
                level += children
        return found

    def read(self, pid):
        """Every widget that has a size, which a stack's page keeps once it has been shown.

        Empty if one went away while the tree was being read.
        """
        try:
            for application in self._ask(("org.a11y.atspi.Registry", ROOT), ACCESSIBLE, "GetChildren"):
                if pid == call(self._bus, "org.freedesktop.DBus", "/", "org.freedesktop.DBus",
                               "GetConnectionUnixProcessID", "s", application[0]):
                    return list(walk(self._survey(application), application))
        except GLib.Error:
            pass
        return []
