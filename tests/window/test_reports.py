# SPDX-License-Identifier: GPL-3.0-or-later
"""The Reports view."""

import openpyxl

from support import DAMAGE, SHELTER
from support.reports import read_pdf
from window.desktop import wait_for


def test_a_draft_is_edited_issued_and_saved(launch, site, console):
    console.add(DAMAGE, "--point", "136.9,37.39", "name=Bridge", "scale=2")
    shelter = console.add(SHELTER, "--point", "136.95,37.3", "name=School", "status=open", "evacuees=120")
    window = launch(console.path)
    window.expect("Natural Earth")
    window.press("alt+6")
    window.expect("Situation Briefing No. 1 (draft)", "Page 1 of 1", "Reports that you issue are kept here")
    window.find_colour((0xE0, 0x1B, 0x24), window.locate("Print preview"))

    window.click("Dead")
    window.type("many")
    window.click("Issue…")
    window.expect("“many”")
    window.press("ctrl+a")
    window.type("7")
    window.expect("Records: ―")
    window.click("Issue…")
    window.expect("Issue Situation Briefing No. 1?")
    window.click("Issue")
    window.expect("It can no longer be changed")

    console.run("set", shelter, "evacuees=150")
    window.click("Save PDF…")
    window.choose_file(site.folder / "first.pdf")
    wait_for((site.folder / "first.pdf").exists)
    assert " 120 " in read_pdf(site.folder / "first.pdf")

    window.click("Draft the Next")
    window.expect("Situation Briefing No. 2 (draft)", "Items changed since No. 1: 1", "Last: 120")
    window.click("Take “Dead” from the Records")
    window.expect("Items changed since No. 1: 2", "Last: 7")
    window.click("Missing")
    window.type("4")
    window.click("Save Excel…")
    window.choose_file(site.folder / "second.xlsx")
    wait_for((site.folder / "second.xlsx").exists)
    values = {cell.value for row in openpyxl.load_workbook(site.folder / "second.xlsx").active for cell in row}
    assert {150, 30, 4} <= values and 7 not in values
    window.quit()

    window = launch(console.path)
    window.expect("Natural Earth")
    window.press("alt+6")
    window.expect("Items changed since No. 1: 3")
    window.quit()
    assert [issue["number"] for issue in console.json("report", "list")] == [1]
