"""Fixtures for tests in a real JupyterLab. They share one browser, so they share one worker."""

import os

import pytest
from lab import NO_CHROMIUM, Tab, chromium, find_chromium, serve


@pytest.fixture(scope="session")
def browser():
    if find_chromium() is None:
        if os.environ.get("CI", "").lower() == "true":
            pytest.fail(NO_CHROMIUM)
        pytest.skip(NO_CHROMIUM)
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
