"""A real browser, and real notebook servers on loopback."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlparse

import pytest
from playwright.sync_api import expect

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
    @contextmanager
    def running(arguments, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        home = tmp_path_factory.mktemp("home")
        own = [
            "JUPYTER_CONFIG_DIR",
            "JUPYTER_DATA_DIR",
            "JUPYTER_RUNTIME_DIR",
            "IPYTHONDIR",
            "XDG_CONFIG_HOME",
        ]
        environment = os.environ | dict.fromkeys(own, str(home)) | {"MARIMO_SKIP_UPDATE_CHECK": "1"}
        environment["PATH"] = os.path.dirname(sys.executable) + os.pathsep + environment["PATH"]
        environment.pop("MPLBACKEND", None)
        with (home / "log").open("w") as log:
            command = [sys.executable, "-m", *arguments, f"--port={port}"]
            server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        try:
            deadline = time.monotonic() + 60
            while not _listening(port):
                assert server.poll() is None, (home / "log").read_text()
                assert time.monotonic() < deadline
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()
            try:
                server.wait(20)
            finally:
                server.kill()

    return running


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def opened(page, saved):
    """The page at the address that the test file's fixture `saved` gives."""
    page.goto(saved)
    page.wait_for_selector(".rt-row[role=option]")
    yield page
    assert page.problems == page.outside == []
