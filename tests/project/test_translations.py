# SPDX-License-Identifier: GPL-3.0-or-later
"""The Japanese translation is complete."""

import re
import subprocess

import pytest

from support import ROOT

MARKED = re.compile(r'\b(N?C?_|ngettext|g_dngettext)\s*\(\s*("|NULL|GETTEXT)'
                    r'|translatable="(yes|true|1)"')
KEYWORDS = ["_", "N_", "C_:1c,2", "NC_:1c,2", "g_dngettext:2,3", "g_dpgettext2:2c,3"]


def run(*command):
    result = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr


@pytest.fixture
def template(tmp_path):
    template = tmp_path / "honbu.pot"
    run("xgettext", "--from-code=UTF-8", "--files-from=po/POTFILES", f"--output={template}",
        *(f"--keyword={keyword}" for keyword in KEYWORDS))
    return template


def test_potfiles_lists_every_file_with_translatable_strings():
    listed = set((ROOT / "po/POTFILES").read_text().splitlines())
    sources = [*ROOT.glob("src/**/*.[ch]"), *ROOT.glob("ui/**/*.ui")]
    marked = {str(path.relative_to(ROOT)) for path in sources if MARKED.search(path.read_text())}
    assert marked
    assert sorted(marked - listed) == []


def test_every_string_is_translated_and_none_is_fuzzy(template):
    run("msgcmp", "--no-fuzzy-matching", "po/ja.po", template)


def test_translations_keep_their_format_directives(template, tmp_path):
    """msgfmt compares directives only where the template's flags have been merged in."""
    merged = tmp_path / "ja.po"
    run("msgmerge", "--no-fuzzy-matching", f"--output-file={merged}", "po/ja.po", template)
    run("msgfmt", "--check", f"--output-file={tmp_path / 'ja.mo'}", merged)
