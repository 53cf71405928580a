"""Firefox and WebKit, as Debian ships them. Playwright drives only its own builds of those.

Each is a pair of functions: one opens an address, and the other awaits an expression in the page.
"""

import json
import os
import shutil
import signal
import socket
import subprocess
import time
from contextlib import contextmanager
from itertools import count
from urllib.request import ProxyHandler, Request, build_opener

from support import lacking
from support.pages import chromium


@contextmanager
def _listening(command, folder):
    """Runs a program that listens on loopback, at the port that stands for {port}."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with (folder / "log").open("w") as log:
        words, environment = [word.format(port=port) for word in command], os.environ | {"HOME": str(folder)}
        program = subprocess.Popen(words, stdout=log, stderr=log, env=environment, start_new_session=True)
    try:
        deadline = time.monotonic() + 90
        while True:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            assert program.poll() is None, (folder / "log").read_text()
            assert time.monotonic() < deadline
            time.sleep(0.2)
        yield port
    finally:
        os.killpg(program.pid, signal.SIGTERM)
        program.wait(30)


def _program(*names):
    return next(filter(None, map(shutil.which, names)), None) or lacking(f"needs the program {names[0]}")


@contextmanager
def firefox(folder):
    """By WebDriver BiDi."""
    from websockets.sync.client import connect

    command = [_program("firefox-esr", "firefox"), "--headless", "--offline", "--profile", str(folder)]
    with (
        _listening([*command, "--remote-debugging-port={port}"], folder) as port,
        connect(f"ws://127.0.0.1:{port}/session", max_size=None, proxy=None) as link,
    ):
        numbers = count(1)

        def ask(method, **params):
            link.send(json.dumps({"id": (number := next(numbers)), "method": method, "params": params}))
            while (answer := json.loads(link.recv(120))).get("id") != number:
                pass
            assert answer["type"] == "success", answer
            return answer["result"]

        ask("session.new", capabilities={})
        tab = ask("browsingContext.getTree")["contexts"][0]["context"]

        def evaluate(code):
            text = f"(async () => JSON.stringify(await ({code}) ?? null))()"
            found = ask("script.evaluate", expression=text, target={"context": tab}, awaitPromise=True)
            assert found["type"] == "success", found
            return json.loads(found["result"]["value"])

        yield lambda url: ask("browsingContext.navigate", context=tab, url=url, wait="complete"), evaluate


@contextmanager
def webkit(folder):
    """By WebDriver, on a virtual screen."""
    command = [_program("xvfb-run"), "-a", _program("WebKitWebDriver"), "--host=127.0.0.1", "--port={port}"]
    with _listening(command, folder) as port:

        def ask(path, **body):
            request = Request(f"http://127.0.0.1:{port}/session{path}", json.dumps(body).encode())
            with build_opener(ProxyHandler({})).open(request, timeout=120) as answer:
                return json.load(answer)["value"]

        session = ask("", capabilities={})["sessionId"]

        def evaluate(code):
            script = f"(async () => ({code}))().then(value => [value], String).then(arguments[0])"
            found = ask(f"/{session}/execute/async", script=script, args=[])
            assert isinstance(found, list), found
            return found[0]

        yield lambda url: ask(f"/{session}/url", url=url), evaluate


@contextmanager
def blink(_folder):
    with chromium() as browser:
        page = browser.new_page()
        yield page.goto, lambda code: page.evaluate(f"() => ({code})")
