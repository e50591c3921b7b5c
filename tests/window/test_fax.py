# SPDX-License-Identifier: GPL-3.0-or-later
"""The inbox, the review of sheets and sketches, and printing."""

import subprocess

import pytest

from support import faxsim, region, samples
from window.desktop import wait_for

PROPOSAL = (0x35, 0x84, 0xE4)
POINT = (0xC0, 0x1C, 0xA0)
CODES = [(24, 12, 35, 35), (152, 210, 35, 35)]


def list_pages(workspace, *keys):
    return [tuple(page[key] for key in keys) for page in workspace.json("fax", "list")]


def test_returned_sheets_are_accepted_one_after_another(launch, site, console):
    console.run("sheet", "--bbox", ",".join(map(str, faxsim.TOWN)), "--layout", "blank.json", "blank.pdf")
    blank = faxsim.Blank(site.folder / "blank.pdf", site.folder / "blank.json")
    marked, damaged = faxsim.Sheet(blank, 1, 0.7), faxsim.Sheet(blank, 2, 0.7)
    for spot in (60 + 80j, 150 + 120j):
        marked.cross(spot, 5)
    marked.tick("kind", "landslide")
    marked.write("notes", "斜面が崩れて道路をふさいでいます。")
    damaged.cross(100 + 150j, 5)
    damaged.tick("kind", "fire")
    for code in CODES:
        damaged.erase(code)
    copier = site.folder / "copier"
    copier.mkdir()
    faxsim.Fax(196).save(copier / "<b>&.pdf", marked.image, damaged.image)

    window = launch(console.path)
    window.expect("No Records Yet")
    window.press("alt+3")
    window.expect("No Faxes", "No folder is watched")
    window.click("Watch a Folder…")
    window.choose_file(copier)
    window.expect("2 pages waiting", "<b>&.pdf, page 1", "Report sheet, 2 marks", "needs its number", "Watching")
    copier.rename(site.folder / "away")
    window.expect("Cannot read the fax folder")

    # Looking claims a page, and leaves nothing behind.
    window.click("<b>&.pdf, page 1")
    window.expect("Accepting makes 2 records", "Accept 2 Records", "Handwritten notes")
    assert window.find_colour(PROPOSAL) and window.find_colour(PROPOSAL, window.locate("Fax page"))
    wait_for(lambda: list_pages(console, "status") == [("handling",), ("new",)], "the claim")
    window.press("Tab", "Tab", "ctrl+j")
    window.expect("Type the number from its top right corner")
    window.press("Escape")
    wait_for(lambda: list_pages(console, "status") == [("new",), ("new",)], "the release")
    assert console.count("--theme", "damage") == 0
    assert not list(site.folder.rglob("drafts/*"))

    # What is typed outlasts a change of marks.
    window.press("ctrl+j")
    window.expect("Accept 2 Records")
    kept = blank.read_mark(console.json("fax", "list")[0]["marks"][1]).points[0]
    window.type("Sl")
    window.click("Drop Mark 1")
    window.expect("Accepting makes one record")
    window.expect_gone("Accept 2 Records")
    window.type("ip")
    window.click("Add a Mark")
    window.choose("Point")
    window.expect("Click the mark that was missed")
    window.click_at(*window.find_on_page(40, 170, 210, 297))
    window.expect("Accept 2 Records", "Drop Mark 2")

    # A key that is held down accepts one page.
    window.desktop.xdotool("keydown", "ctrl+Return")
    try:
        window.expect("Sheet number", "Accept")
    finally:
        window.desktop.xdotool("sleep", 0.7, "keyup", "Return", "keyup", "ctrl")

    # Undo takes all its records back, and accepting again gives them what the form then says.
    window.expect("Made 2 records of “Slip”")
    window.click("Undo")
    window.expect("Accept 2 Records", "Drop All Marks")
    assert console.count("--theme", "damage") == 0
    window.press("ctrl+a")
    window.type("Slide")
    window.press("Escape")
    window.expect("Saving accepts the fax page and makes 2 records")
    window.click("Keep Editing")
    window.expect_gone("Save This Report?")
    window.press("ctrl+Return")
    window.expect("Sheet number", "Made 2 records of “Slide”")
    window.type("12\n")
    window.expect("six digits")
    window.press("ctrl+a")
    window.type(blank.map["number"] + "\n")
    window.expect("Accepting makes one record")
    window.press("ctrl+Return")
    window.expect("No pages waiting", "Done by test", "Traced from a fax, to about", "Save a Copy")

    spots = sorted((blank.to_paper(*feature["geometry"]["coordinates"]).real, feature["properties"]["name"])
                   for feature in console.features("--theme", "damage"))
    assert spots == [(pytest.approx(x, abs=3), name)
                     for x, name in sorted([(40, "Slide"), (100, "Fire"), (kept.real, "Slide")])]

    # A page that is done leads to its records, and brings back none that was deleted.
    window.click("<b>&.pdf, page 1")
    window.expect("2 records made from this page")
    window.click("Show “Slide”")
    [page] = [page["id"] for page in console.json("fax", "list") if page["page"] == 1]
    console.run("delete", console.run("fax", "accept", page).stdout.split()[0])
    console.run("fax", "accept", page)
    assert console.count("--theme", "damage") == 2
    window.expect("1 record made from this page")
    window.click("Reopen")
    window.click("Drop All Marks")
    wait_for(lambda: ([], "handling") in list_pages(console, "marks", "status"), "the marks to be dropped")

    # A doubtful sheet whose code was read does not ask for its number.
    console.run("set", page, "reading=doubtful", "points=")
    window.expect("Place it by hand", "Point 1: click a landmark", "Finish Page")
    assert "Read the Sheet" not in window.texts()
    window.press("ctrl+d")
    window.expect("No pages waiting")

    window.press("ctrl+p")
    window.expect("One sheet at 1:")
    window.click("Paper")
    window.choose("A3")
    window.click("Fax number to send it back to")
    window.type("0768-11-2222")
    window.press("alt+s")
    window.choose_file(site.folder / "printed.pdf")
    window.expect("Saved “printed.pdf”", "Open to Print")
    assert "(A3)" in subprocess.check_output(["pdfinfo", site.folder / "printed.pdf"], text=True)
    assert "0768-11-2222" in subprocess.check_output(["pdftotext", site.folder / "printed.pdf", "-"], text=True)

    # A drill does not keep real faxes out.
    window.click("Main Menu")
    window.choose("Drill Mode")
    window.expect("The folder of real faxes cannot be read")
    copier.mkdir()
    samples.write_fax(copier / "real.tif")
    window.expect("1 real fax page is waiting")
    assert console.training.json("fax", "list") == []
    window.quit()


def test_two_clerks_share_an_inbox_of_sketches(launch, site, hub, console):
    corners = [(200, 150), (1500, 150), (1500, 1000), (200, 1000)]
    points = [*samples.control_points(*corners), "--gcp=850,700,{},{}".format(*samples.locate_on_fax(850, 575))]
    for page in console.json("fax", samples.write_fax(site.folder / "a.tif", pages=2), *points):
        console.run("set", page["id"], "transcribed=true", "text=輪島市河井町で倒木")
    window = launch(console.path, HONBU_USER="Aoki")
    window.connect(hub)
    window.expect("Online, 0 unsent")

    # A report that is half typed keeps the form.
    window.press("ctrl+n")
    window.expect("New: Damage")
    window.type("Phoned")
    window.press("ctrl+j")
    window.expect("Save or close the report that is open")
    window.press("ctrl+Return")
    window.expect("Trace the mark")
    assert console.names("--theme", "damage") == ["Phoned"]

    window.click("Match Points")
    window.expect("Placed by 5 points", "5: off by")
    window.drag(window.find_on_fax(850, 700), window.find_on_fax(850, 575))
    wait_for(lambda: list_pages(console, "error_m")[0][0] < 30, "the point to be moved")
    window.find_symbol(POINT)
    x, y = max(window.find_colour(POINT), key=sum)
    window.drag((x - 4, y - 4), (x - 64, y - 4))
    wait_for(lambda: list_pages(console, "error_m")[0][0] > 100, "the point to be moved on the map")
    window.click_at(*window.find_on_fax(*corners[0]), button=3)
    window.expect("Placed by 4 points")

    first_window = window.desktop.xdotool("getactivewindow").strip()
    other = launch(region.load(site.workspace("other")).path, HONBU_USER="<Baba>")
    other.connect(hub, hub.workspace.add_user("baba"))
    other.expect("Online")
    other.press("alt+3")
    other.expect("Being handled by Aoki", "2 pages waiting")
    other.press("ctrl+j")
    other.expect("a.tif, page 2", "to pin the page there", "Accept")
    other.press("ctrl+Return")
    other.expect("Nothing has been entered yet")
    other.press("Escape")
    other.expect("2 pages waiting")
    other.press("ctrl+j")
    other.expect("a.tif, page 2", "Accept")
    other.type("Pinned")
    other.press("ctrl+j")
    other.click("Keep Editing")
    other.expect_gone("Save This Report?")
    other.press("ctrl+l")
    other.type("37.39, 136.9\n")
    other.expect("Pinned. Given as coordinates", "輪島市河井町で倒木")
    other.click(region.KAWAI)
    other.expect("Pinned. Placed by its address, to about")
    other.click("Kind of Record to Make")
    other.choose("Shelters")
    other.expect("New: Shelter")
    other.press("ctrl+Return")
    other.expect("1 page waiting", "Done by <Baba>")
    other.click("a.tif, page 1")
    other.click("Take Over")
    other.expect("Trace the mark")
    window.expect("Being handled by <Baba>", "Take Over")

    other.press("ctrl+d")
    other.expect("is done, with no record", "No pages waiting")
    window.expect("Done by <Baba>", "Reopen")
    other.quit()
    window.desktop.xdotool("windowactivate", "--sync", first_window)
    window.click("Reopen")
    window.expect("Accept")

    # After one report from a page, an empty form finishes it.
    window.type("First")
    window.press("ctrl+shift+Return")
    window.expect("Finish Page", "Saved “First”", "New: Damage")
    window.press("ctrl+Return")
    window.expect("“a.tif, page 1” is done", "No pages waiting")
    window.click("Undo")
    window.expect("1 page waiting")
    window.press("ctrl+j")
    window.expect("Accept")
    window.click("Page Menu")
    window.choose("Delete This Page")
    window.expect("Deleted", "No pages waiting")
    window.click("Undo")
    window.expect("1 page waiting")
    [pinned] = console.features("--theme", "shelter")
    assert (pinned["properties"]["name"], pinned["geometry"]["coordinates"]) == ("Pinned", [136.9, 37.392])
    window.quit()
