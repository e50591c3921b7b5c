# SPDX-License-Identifier: GPL-3.0-or-later
import pytest

from window.desktop import Desktop, Window


@pytest.fixture(scope="session")
def desktop(tmp_path_factory):
    desktop = Desktop(tmp_path_factory.mktemp("desktop"))
    yield desktop
    desktop.close()


@pytest.fixture
def launch(desktop, site):
    """Starts `honbu` with these arguments and environment. A test ends with its `quit()`."""
    windows = []

    def start(*arguments, **environment):
        windows.append(Window(desktop, site, arguments, environment))
        return windows[-1]

    yield start
    for window in windows:
        window.process.kill()
        window.process.wait()
