# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads reports back with programs that had no part in writing them."""

import subprocess

import openpyxl


def read_pdf(path):
    """Its words with single spaces between, and a form feed after each page."""
    text = subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, check=True,
                          encoding="utf-8").stdout
    return "".join(f" {' '.join(page.split())} \f" for page in text.split("\f")[:-1])


def read_sheets(path):
    """The rows of each sheet by its name, without their empty cells."""
    return {sheet.title: [values for row in sheet.values if (values := [v for v in row if v not in (None, "")])]
            for sheet in openpyxl.load_workbook(path)}
