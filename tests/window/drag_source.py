# SPDX-License-Identifier: GPL-3.0-or-later
"""A window from which the file named on the command line can be dragged, as from a file manager."""

import sys
from pathlib import Path

import gi

gi.require_version("Gtk", "4.0")
from gi.repository import Gdk, GLib, Gtk  # noqa: E402

uris = GLib.Bytes.new(f"{Path(sys.argv[1]).as_uri()}\r\n".encode())
label = Gtk.Label(label="File")
label.add_controller(Gtk.DragSource(content=Gdk.ContentProvider.new_for_bytes("text/uri-list", uris)))
Gtk.Window(title="drag source", child=label, decorated=False).present()
GLib.MainLoop().run()
