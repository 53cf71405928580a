"""A real browser, and real notebook servers on loopback."""

from urllib.parse import urlparse

import pytest
from playwright.sync_api import expect

from support.hosts import JUPYTER, served
from support.pages import chromium

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def page(browser):
    """It records errors in `problems`, and blocks and records requests to other hosts in `outside`."""
    context = browser.new_context(viewport={"width": 1400, "height": 1300})
    page = context.new_page()
    page.problems, page.outside = [], []
    page.on("pageerror", lambda error: page.problems.append(str(error)))
    page.on(
        "console", lambda line: line.type == "error" and page.problems.append(f"{line.text} {line.location}")
    )
    page.on(
        "dialog", lambda dialog: (dialog.type == "alert" and page.problems.append("alert"), dialog.accept())
    )
    page.route(
        lambda url: url.startswith("http") and urlparse(url).hostname != "127.0.0.1",
        lambda route: (page.outside.append(route.request.url), route.abort()),
    )
    yield page
    context.close()


@pytest.fixture(scope="module")
def serve(tmp_path_factory):
    return lambda arguments, folder: served(arguments, folder, tmp_path_factory.mktemp("home"))


@pytest.fixture(scope="module")
def jupyter(serve, tmp_path_factory):
    folder = tmp_path_factory.mktemp("notebooks")
    with serve(["jupyterlab", *JUPYTER], folder) as address:
        yield address, folder


@pytest.fixture
def opened(page, saved):
    """The page at the address that the test file's fixture `saved` gives."""
    page.goto(saved)
    page.wait_for_selector(".rt-row[role=option]")
    yield page
    assert page.problems == page.outside == []
