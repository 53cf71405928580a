"""How soon the explorer answers, in a real browser."""

import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from measure import five_tiers
from playwright.sync_api import Page

import ranktiers as rt

from support.pages import chromium, show

# From the input to the end of the frame that shows its last change, to the page or to a canvas.
STOPWATCH = """() => {
    const stop = () => setTimeout(() => { window.shown = performance.now() });
    const changed = () => { cancelAnimationFrame(window.frame); window.frame = requestAnimationFrame(stop) };
    for (const type of ["pointerup", "keydown"])
        addEventListener(type, (event) => { window.asked = event.timeStamp; changed() }, true);
    const all = { subtree: true, childList: true, attributes: true, characterData: true };
    new MutationObserver(changed).observe(document.body, all);
    const canvas = CanvasRenderingContext2D.prototype, draw = canvas.putImageData;
    canvas.putImageData = function (...args) { changed(); draw.apply(this, args) };
}"""
ROUNDS = 8


def response() -> pd.DataFrame:
    """Milliseconds from a click or a key to the finished picture. A click on the title does nothing."""
    columns = {}
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for n_items in (30, 1500):
            page = browser.new_page(viewport={"width": 1280, "height": 900})
            show(page, rt.explore(five_tiers(n_items, 30 * n_items), seed=1), Path(folder))
            for action, times in _times(page).items():
                columns.setdefault(action, {}).update(
                    {f"{n_items:,} items, median": np.median(times), f"{n_items:,}, worst": max(times)}
                )
            page.close()
    return pd.DataFrame(columns).T.round()


def _times(page: Page) -> dict[str, list[float]]:
    rows, analysis = page.locator(".rt-row[role=option] .rt-name"), page.get_by_role("searchbox")
    page.evaluate(STOPWATCH)
    times: dict[str, list[float]] = {}

    def time(name: str, act: Callable[[], None]) -> None:
        act()
        page.wait_for_timeout(400)
        times.setdefault(name, []).append(page.evaluate("shown - asked"))

    for _ in range(ROUNDS):
        time("click the title", page.locator("h1").click)
        time("select one", rows.nth(2).click)
        time("select a second", rows.nth(5).click)
        page.keyboard.press("Escape")
        for label in ("Zoom in", "Zoom out"):
            while (button := page.get_by_label(label)).is_enabled():
                time(label.lower(), button.click)
        for digit in "12":
            time("search", lambda digit=digit: analysis.press(digit))
        analysis.fill("")
    return times
