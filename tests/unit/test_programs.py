# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs each case of each C test program in its own process, so that a crash hides no other."""

import re
import subprocess
from pathlib import Path

import pytest

from support import BUILD_DIR, PATIENCE

PROGRAMS = BUILD_DIR / "tests/unit"


def list_cases():
    for source in sorted(Path(__file__).parent.glob("test-*.c")):
        if source.with_suffix(".h").exists():
            continue
        listing = subprocess.run([PROGRAMS / source.stem, "-l"], stdout=subprocess.PIPE, text=True,
                                 check=True, timeout=PATIENCE).stdout
        paths = re.findall(r"^(?:# )?(/\S+)$", listing, re.MULTILINE)
        assert paths, f"{source.name} has no cases"
        yield from (pytest.param(source.stem, path, id=path) for path in paths)


@pytest.mark.parametrize("program, path", list_cases())
def test_case(site, program, path):
    environment = site.environment
    result = subprocess.run([PROGRAMS / program, "-p", path], env=environment, timeout=PATIENCE,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    lines = [line for line in result.stdout.splitlines() if "-DEBUG: " not in line]
    if result.returncode != 0 or f"ok 1 {path}" not in lines:
        pytest.fail("\n".join([f"exit status {result.returncode}", *lines]), pytrace=False)
