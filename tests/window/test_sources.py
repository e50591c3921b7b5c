# SPDX-License-Identifier: GPL-3.0-or-later
"""The pilot's sources in the window."""

from support import island, sources
from window.desktop import wait_for


def test_a_source_needs_no_choices_and_a_gauge_stays_out_of_the_list(launch, site, console):
    console.run("pack", "add", island.write_boundaries(site.folder / "N03.geojson"))
    console.run("import", site.write("amedas.bin", sources.amedas(None, 35)))
    window = launch(console.path)
    window.expect("Rain/h, 30–50 mm")
    window.find_colour((0xFF, 0x99, 0x00))

    window.drop(site.write("power.csv", sources.outages("12時00分", 1500, 0)))
    window.expect("Read as: Figures by municipality or prefecture", "2 to add")

    def imported():
        window.press("alt+i")
        return any("2 added" in text for text in window.texts())

    wait_for(imported, "the import")
    window.expect("Power cut, 1,000+", "西浦市 電気")
    assert not any("56999" in text for text in window.texts())
    window.quit()
