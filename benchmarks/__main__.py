# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures Honbu beside its peers on seeded data, and prints a table in Markdown."""

import argparse
import importlib
import os
import pkgutil
import platform
import re
import sys
import tempfile
from pathlib import Path
from types import ModuleType

from benchmarks import suites
from benchmarks.harness import Bench, Figure


def load_suites() -> dict[str, ModuleType]:
    """Each module in suites/ has `measure(bench)`, which yields figures."""
    names = [module.name for module in pkgutil.iter_modules(suites.__path__)]
    return {name: importlib.import_module(f"{suites.__name__}.{name}") for name in names}


def parse_arguments(known: dict[str, ModuleType]) -> argparse.Namespace:
    listing = "\n".join(f"  {name:10} {(suite.__doc__ or '').splitlines()[0]}"
                        for name, suite in known.items())
    parser = argparse.ArgumentParser(prog="build-aux/bench", description=__doc__,
                                     epilog=f"benchmarks:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="BENCHMARK", help="all unless given")
    parser.add_argument("--scale", type=float, default=1.0,
                        help="multiplies every size; targets are judged at 1 only")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, metavar="FOLDER",
                        help="keeps the data there, and uses what it finds again")
    arguments = parser.parse_args()
    for name in arguments.names:
        if name not in known:
            parser.error(f"there is no benchmark {name}")
    if arguments.scale <= 0:
        parser.error("--scale must be above 0")
    return arguments


def describe_machine() -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (f"{processor[1] if processor else platform.machine()}, "
            f"{len(os.sched_getaffinity(0))} cores, {memory:.0f} GiB")


def format_row(figure: Figure, judged: bool) -> str:
    verdict = {True: "met", False: "**missed**", None: ""}[figure.met if judged else None]
    return f"| {figure.work} | {figure.honbu} | {figure.peer} | {figure.target} | {verdict} |"


def main() -> int:
    known = load_suites()
    arguments = parse_arguments(known)
    judged = arguments.scale == 1
    missed = False

    print(f"{describe_machine()}\n\n| Work | Honbu | Beside | Target | |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory(prefix="honbu-bench-") as temporary:
        bench = Bench(arguments.keep or Path(temporary) / "data", Path(temporary), arguments.scale,
                      arguments.seed)
        for name in arguments.names or known:
            for figure in known[name].measure(bench):
                print(format_row(figure, judged), flush=True)
                missed |= judged and figure.met is False
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
