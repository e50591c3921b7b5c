# SPDX-License-Identifier: GPL-3.0-or-later
"""These tests are about PostgreSQL, whichever store the others' hubs are on."""

import pytest


@pytest.fixture
def database(site):
    """Empty, with PostGIS."""
    return site.database("shared")


@pytest.fixture
def hubs(site, database):
    """Two processes on one database, with one editor."""
    first = site.serve(database)
    return first, site.serve(database, token=first.token)
