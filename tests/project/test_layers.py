# SPDX-License-Identifier: GPL-3.0-or-later
"""Each folder of src/ includes only from those before it, and only app/ sees GTK."""

import re

from support import ROOT

CORE = "model store place situation bulletins rdf formats packs protocol sync hub render export answers reports fax demo".split()
PROGRAMS = ["app", "cli"]
TOOLKIT = re.compile(r"(gtk|gdk|gsk|shumate)/|adwaita\.h")


def find_includes():
    """(file, its top folder, header) for every #include under src/."""
    found = [(path.name, path.relative_to(ROOT / "src").parts[0], header)
             for path in (ROOT / "src").rglob("*.[ch]")
             for header in re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', path.read_text(), re.M)]
    assert {folder for _, folder, _ in found} == {*CORE, *PROGRAMS}
    return found


def test_folders_include_only_from_earlier_folders():
    def is_allowed(folder, header):
        earlier = CORE[:CORE.index(folder)] if folder in CORE else CORE
        target = header.partition("/")[0]
        return target in [folder, *earlier] or target not in [*CORE, *PROGRAMS, ".."]

    assert [(name, header) for name, folder, header in find_includes()
            if not is_allowed(folder, header)] == []


def test_only_the_window_includes_gtk():
    assert [(name, header) for name, folder, header in find_includes()
            if folder != "app" and TOOLKIT.match(header)] == []
