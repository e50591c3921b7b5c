# SPDX-License-Identifier: GPL-3.0-or-later
"""One module for each benchmark. The first line of its docstring is its entry in --help."""
