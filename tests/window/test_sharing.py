# SPDX-License-Identifier: GPL-3.0-or-later
"""Sync in the window: conflicts, locks, refusals, sources, serving, bundles and backups."""

import re
import socket
import subprocess
import threading
from types import SimpleNamespace

from support import DAMAGE, PATIENCE, SHELTER
from support.platform import Client
from support.proxy import Proxy
from support.samples import import_shelters
from window.desktop import wait_for


def take_from_menu(window, item):
    window.press("F10")
    window.choose(item)


def find_text(window, pattern):
    return wait_for(lambda: next((text for text in window.texts() if re.fullmatch(pattern, text)), None),
                    pattern)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_locked(client, record):
    client.call("Initialize")
    lock = client.lock(record)
    client.call("Terminate")
    return lock is None


def test_both_sides_of_a_conflict_are_shown_and_one_click_chooses(launch, hub, console):
    record = hub.workspace.add(DAMAGE, "--point", "136.9,37.39", "name=Bridge")
    console.sync(hub)
    hub.workspace.run("set", record, "--point", "136.904,37.392", "contents=Cracked",
                      env={"HONBU_USER": "office"})
    console.run("set", record, "--point", "136.896,37.388", "contents=Fallen", "site=Kawai",
                env={"HONBU_USER": "patrol"})
    window = launch(console.path)
    window.connect(hub)
    window.expect("Online, 0 unsent", "Conflict")
    window.click("Bridge")
    window.expect("Pin 1 on the map", "Pin 2 on the map", "Cracked", "Fallen", "patrol", "office",
                  "“What happened” was changed")

    window.click("Fallen")
    window.expect_gone("“What happened” was changed")
    window.click(find_text(window, "Pin 2.*"))
    wait_for(lambda: hub.workspace.json("conflicts") == [], "the choices to reach the hub")
    outcome = hub.workspace.records()[record]
    assert outcome["geometry"]["coordinates"] == [136.904, 37.392]
    assert outcome["properties"].items() >= {"contents": "Fallen", "site": "Kawai"}.items()
    window.quit()


def test_editing_takes_a_lock_and_says_who_holds_one(launch, hub, console):
    record = hub.workspace.add(DAMAGE, "--point", "136.9,37.39", "name=Bridge")
    rival = Client(hub, f"Bearer {hub.workspace.add_user('Roads desk')}")
    rival.call("Initialize")
    window = launch(console.path)
    window.connect(hub)
    window.expect("Online", "Bridge")
    window.click("Bridge")
    window.expect("First report", "via 127.0.0.1")
    window.press("ctrl+e")
    window.expect("Report 2")
    wait_for(lambda: is_locked(Client(hub), record), "the window's lock")
    window.press("Escape")
    wait_for(lambda: rival.lock(record), "the lock to be released")

    window.press("ctrl+e")
    window.expect("Roads desk is editing this record now")
    window.type("Old bridge")
    window.press("ctrl+Return")
    window.expect("Online, 1 unsent", "Roads desk")
    rival.call("Terminate")
    window.expect("Online, 0 unsent")
    assert hub.workspace.names() == ["Old bridge"]
    window.quit()


def test_a_refused_edit_waits_with_its_reason_and_can_be_withdrawn(launch, hub, console):
    record = hub.workspace.add(DAMAGE, "--point", "136.9,37.39", "name=Bridge")
    console.sync(hub)
    console.run("set", record, "name=Footbridge")
    window = launch(console.path)
    window.connect(hub, hub.workspace.add_user("chief", "viewer"))
    window.expect("Online, 1 unsent")
    window.click("Online, 1 unsent")
    window.expect("The hub refused an edit")
    window.press("Escape")
    window.click("Footbridge")
    window.click("Withdraw the Edit…")
    window.expect("Withdraw This Edit?")
    window.press("alt+w")
    window.expect("Online, 0 unsent", "Withdrawn")
    assert console.names() == ["Bridge"]
    assert "Footbridge" in str(console.json("history", record))
    window.quit()


def test_a_hub_that_never_answers_holds_up_neither_the_window_nor_another_hub(launch, site, hub, console):
    bureau = site.hub("bureau")
    bureau.workspace.add(SHELTER, "--point", "136.9,37.39", "name=School")
    awake = threading.Event()
    awake.set()
    with Proxy(hub, lambda path, body: awake.wait(PATIENCE) and body) as slow:
        window = launch(console.path)
        window.connect(slow)
        window.expect("Online")
        awake.clear()
        window.connect(bureau)
        window.expect("School")
        window.press("ctrl+n")
        window.expect("New: Damage")
        window.type("Wall")
        window.press("ctrl+Return")
        wait_for(lambda: bureau.workspace.names() == ["School", "Wall"], "the report")
        window.click("Online, 0 unsent")
        window.expect(slow.url, bureau.url)
        awake.set()
        wait_for(lambda: hub.workspace.names() == ["School", "Wall"], "the slow hub")
        window.quit()


def test_a_laptop_takes_over_from_a_lost_hub(launch, site, hub, console):
    other = site.workspace("other")
    school = hub.workspace.add(SHELTER, "--point", "136.9,37.39", "name=School")
    console.sync(hub)
    other.add(DAMAGE, "name=Only the hub had it")
    other.sync(hub)
    hub.kill()

    port = free_port()
    window = launch(console.path)
    window.expect("No hub")
    take_from_menu(window, "Serve as the Hub…")
    window.expect("Who May Connect")
    window.press("alt+p", "ctrl+a")
    window.type(str(port))
    window.press("alt+s")
    window.expect(f"https://127.0.0.1:{port}")
    find_text(window, f"(?s)WFS for QGIS: https://127.0.0.1:{port}/wfs/shapes.*/features")
    fingerprint = find_text(window, "[0-9a-f-]{79}")
    window.click("Name of a person or desk")
    window.type("Patrol\n")
    window.expect("Give them this token now", "Patrol · Editor")
    token = find_text(window, rf"(?!{fingerprint})[\w-]{{30,}}")
    window.quit()

    # It serves again when it is opened again.
    window = launch(console.path)
    laptop = SimpleNamespace(url=f"https://127.0.0.1:{port}", token=token)
    window.expect("School")
    other.sync(laptop, None, "--fingerprint", fingerprint)
    assert console.names() == ["Only the hub had it", "School"]

    # An edit at the hub's own desk holds the lock like any other.
    window.click("School")
    window.press("ctrl+e")
    window.expect("Report 2")
    other.run("set", school, "evacuees=12")
    refused = other.run("sync", laptop.url, "--fingerprint", fingerprint,
                        env={"HONBU_TOKEN": token}, status=1)
    assert "test has locked the record" in refused.stderr
    window.press("Escape")
    window.expect_gone("Report 2")
    assert other.sync(laptop, None, "--fingerprint", fingerprint)["pending"] == 0
    window.quit()


def test_a_hubs_own_certificate_is_trusted_once_its_fingerprint_is_confirmed(launch, site, console):
    hub = site.hub("hub", "--tls")
    hub.workspace.add(SHELTER, "--point", "136.9,37.39", "name=School")
    window = launch(console.path)
    window.connect(hub)
    window.expect("Is This the Hub’s Fingerprint?", re.search(r"fingerprint (\S+)", hub.log)[1])
    assert console.count() == 0
    window.press("alt+s")
    window.expect("Online, 0 unsent", "School")
    window.quit()


def test_a_bundle_and_a_backup(launch, site, console):
    field = site.workspace("field")
    field.add(DAMAGE, "--point", "136.9,37.39", "name=Slope")
    stick = site.folder / "stick.honbu-bundle"
    field.run("bundle", stick)
    console.add(SHELTER, "--point", "136.902,37.39", "name=School")
    window = launch(console.path)
    window.expect("School")
    take_from_menu(window, "Back Up…")
    window.choose_file(site.folder / "copy.honbu")
    window.expect("The backup is complete")

    take_from_menu(window, "Carry Changes by USB Stick…")
    window.expect("One file carries changes both ways")
    window.press("alt+o")
    window.choose_file(stick)
    window.expect("Records taken in: 1. Records added to the file: 1", "Slope")
    window.press("Escape")
    window.expect_gone("Changes Exchanged")
    field.run("bundle", stick)
    assert field.records() == console.records()

    take_from_menu(window, "Restore a Backup…")
    window.expect("Go Back to a Backup?")
    window.press("alt+b")
    window.choose_file(site.folder / "copy.honbu")
    window.expect("The Backup Was Restored")
    window.expect_gone("Slope")
    assert console.names() == ["School"]
    window.quit()


def test_the_token_is_kept_in_the_keyring(launch, desktop, site, hub, console):
    with subprocess.Popen(["gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets"],
                          env=desktop.environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as keyring:
        try:
            keyring.stdin.write(b"password")
            keyring.stdin.close()
            wait_for(lambda: desktop.has_service("org.freedesktop.secrets"), "the keyring")
            window = launch(console.path)
            window.connect(hub)
            window.expect("Online")
            window.quit()

            [links] = site.folder.glob(".environment/*/honbu/hubs/*")
            assert hub.url in links.read_text() and hub.token not in links.read_text()
            hub.workspace.add(SHELTER, "name=School")
            window = launch(console.path)
            wait_for(lambda: console.names() == ["School"], "the pull")
            window.quit()
        finally:
            keyring.terminate()


def test_a_long_sync_shows_progress_and_rests_until_a_report_is_saved(launch, hub, console):
    import_shelters(hub.workspace, 1000)
    flowing = threading.Event()

    def hold_second_batch(path, body):
        return body if link.paths.count("/platform/GetSummaryAll") < 2 else flowing.wait(PATIENCE) and body

    with Proxy(hub, hold_second_batch) as link:
        window = launch(console.path)
        window.connect(link)
        window.expect("Receiving 50%")
        window.click("Online, 0 unsent")
        window.expect("Stop Syncing")
        window.press("Tab", "Return")
        window.expect("Paused, 0 unsent")
        flowing.set()
        window.press("Escape")
        window.press("ctrl+n")
        window.expect("New: Damage")
        assert console.count() == 500
        window.type("Wall")
        window.press("ctrl+Return")
        wait_for(lambda: console.count() == hub.workspace.count() == 1001, "the rest")
        window.quit()
