# SPDX-License-Identifier: GPL-3.0-or-later
"""Each fuzz target survives its seeds, among which is every input that once made it fail."""

import subprocess
from pathlib import Path

import pytest

from support import BUILD_DIR, PATIENCE

HERE = Path(__file__).parent
TARGETS = [source.stem.removeprefix("fuzz-") for source in sorted(HERE.glob("fuzz-*.c"))
           if not source.with_suffix(".h").exists()]


@pytest.mark.parametrize("target", TARGETS)
def test_seeds(site, target):
    seeds = sorted((HERE / "seeds" / target).iterdir())
    result = subprocess.run([BUILD_DIR / f"tests/fuzz/fuzz-{target}", *seeds], env=site.environment,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace",
                            timeout=PATIENCE)
    assert result.returncode == 0 and str(seeds[-1]) in result.stdout, result.stdout
