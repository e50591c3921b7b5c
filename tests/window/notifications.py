# SPDX-License-Identifier: GPL-3.0-or-later
"""The desktop's notification service. It keeps the titles on show in a file, one to a line."""

import itertools
import sys

from gi.repository import Gio, GLib

NAME = "org.freedesktop.Notifications"
INTERFACE = f"""<node><interface name="{NAME}">
<method name="Notify">{"".join(f'<arg type="{type}"/>' for type in "s u s s s as a{sv} i".split())}
<arg type="u" direction="out"/></method>
<method name="CloseNotification"><arg type="u"/></method></interface></node>"""

shown = {}
numbers = itertools.count(1)


def write():
    GLib.file_set_contents(sys.argv[1], "\n".join(shown.values()).encode())


def answer(bus, sender, path, interface, method, arguments, invocation):
    if method == "Notify":
        number = arguments[1] or next(numbers)
        shown[number] = arguments[3]
        invocation.return_value(GLib.Variant("(u)", (number,)))
    else:
        shown.pop(arguments[0], None)
        invocation.return_value(None)
    write()


write()
session = Gio.bus_get_sync(Gio.BusType.SESSION)
session.register_object("/org/freedesktop/Notifications", Gio.DBusNodeInfo.new_for_xml(INTERFACE).interfaces[0], answer)
Gio.bus_own_name_on_connection(session, NAME, Gio.BusNameOwnerFlags.NONE, lambda *_: print(flush=True))
GLib.MainLoop().run()
