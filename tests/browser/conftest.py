"""Fixtures for tests in a real JupyterLab."""

import pytest
from lab import NO_CHROMIUM, Tab, chromium, find_chromium, serve


@pytest.fixture(scope="session")
def browser(lacking):
    if find_chromium() is None:
        lacking(NO_CHROMIUM)
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def lab_folder(tmp_path_factory):
    """The folder that JupyterLab serves: write a notebook here, then `tab.open` its name."""
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="session")
def server(browser, lab_folder):
    with serve(lab_folder) as server:
        yield server


@pytest.fixture
def tab(browser, server):
    tab = Tab(browser, server)
    yield tab
    tab.close()
