# SPDX-License-Identifier: GPL-3.0-or-later
"""user and serve."""

import pytest

from support.platform import Client


def test_a_token_is_printed_once_and_not_kept(console):
    token = console.run("user", "add", "佐藤", "--role", "admin", "--personal").stdout.strip()
    assert len(token) >= 32
    assert token not in "".join(console.dump())
    assert console.json("user", "list") == [{"name": "佐藤", "role": "admin", "personal": True}]


@pytest.mark.parametrize("name, cause", [("sato", "already"), ("a:b", "colon"), (" ", "name")])
def test_unusable_names_are_refused(console, name, cause):
    console.add_user("sato")
    assert cause in console.refuses("user", "add", name, "--role", "viewer")


def test_a_running_hub_sees_users_come_and_go(hub):
    client = Client(hub, "Bearer " + hub.workspace.add_user("sato"))
    client.call("Initialize")
    hub.workspace.run("user", "remove", "sato")
    assert client.fault("Initialize") == (401, "denied")
    assert "sato" in hub.workspace.refuses("user", "remove", "sato")


def test_serve_names_a_port_that_is_taken(hub, console):
    assert str(hub.port) in console.refuses("serve", "--listen", f"127.0.0.1:{hub.port}")


def test_serve_refuses_what_is_no_address(console):
    assert "127.0.0.1:port" in console.refuses("serve", "--listen", "127.0.0.1:port")
