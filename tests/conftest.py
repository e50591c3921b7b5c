# SPDX-License-Identifier: GPL-3.0-or-later
"""Fixtures for every test. HONBU_BUILD_DIR names the build under test; the default is build/.

With HONBU_TEST_STORE=postgresql, hubs keep their records there.
"""

import pytest

pytest.register_assert_rewrite("support")

from support import HUB_STORE, SHARED_DATA, Site  # noqa: E402
from support.jma import FeedServer  # noqa: E402
from support.map_server import MapServer  # noqa: E402


@pytest.fixture
def site(tmp_path, request):
    """The test's own folder and environment. The hubs started in it stop with the test."""
    store = "sqlite" if request.node.get_closest_marker("hub_in_a_file") else HUB_STORE
    with Site(tmp_path, store) as site:
        yield site


@pytest.fixture
def console(site):
    """A workspace that does not exist yet."""
    return site.workspace("console")


@pytest.fixture
def hub(site):
    """A running hub with no records and one editor."""
    return site.hub()


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real files beside the checkout. Skips the test where there is none."""
    if not SHARED_DATA.is_dir():
        pytest.skip("../shared/data is absent")
    return SHARED_DATA


@pytest.fixture
def map_server():
    server = MapServer()
    yield server
    server.stop()


@pytest.fixture
def feed():
    """The JMA's four feeds, empty, on loopback."""
    server = FeedServer()
    yield server
    server.stop()
