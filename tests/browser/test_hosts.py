"""The live widget in JupyterLab, Notebook 7 and marimo."""

import shutil
import time

import pytest
from playwright.sync_api import expect

from support import ROOT
from support.crowds import crowd
from support.hosts import JUPYTER, command, in_kernel, run_notebook

pytestmark = pytest.mark.slow
ENDLESS = "rt.explore(rt.datasets.load('premier_league'), seed=1, draws=2000, thin=3000)"
SMALL = "rt.explore([('$x$ <b>', 'b', 30), ('b', 'c', 30), ('c', 'b', 2)], seed=1)"


def see_pixels_change_while_running(widget):
    expect(widget.locator(".rt-badge")).to_be_visible()
    seen = widget.evaluate(
        """async (widget) => {
            const seen = new Set();
            for (let k = 0; k < 600 && seen.size < 3; k++) {
                await new Promise((done) => setTimeout(done, 100));
                if (!widget.querySelector("[data-state=running]")) break;
                seen.add(widget.querySelector(".rt-cells").toDataURL());
            }
            return seen.size;
        }"""
    )
    assert seen == 3


def test_first_tutorial_sharpens_live_in_jupyterlab(page, jupyter):
    shutil.copy(next((ROOT / "notebooks").glob("1-*.ipynb")), jupyter[1] / "first.ipynb")
    page.set_viewport_size({"width": 1400, "height": 5000})
    run_notebook(page, jupyter, "first")
    widget = page.locator(".ranktiers").first
    see_pixels_change_while_running(widget)
    expect(widget.locator("[data-state=done] .rt-badge")).to_contain_text("Converged")
    expect(page.locator("img.ranktiers-still")).to_be_attached()
    expect(page.locator("img.ranktiers-still")).to_be_hidden()
    assert page.problems == page.outside == []


def test_controls_selection_reload_and_several_views(page, jupyter):
    cells = [
        f"import threading, ipywidgets, ranktiers as rt\nbig = {ENDLESS}\nheard = []\n"
        "big.observe(lambda change: heard.append(change.new), 'selection')\nbig",
        f"small = {SMALL}\nipywidgets.VBox([big, small])",
    ]
    page.set_viewport_size({"width": 1400, "height": 3000})
    run_notebook(page, jupyter, "controls", cells)
    first, twin, small = (page.locator(".ranktiers").nth(k) for k in range(3))
    expect(first.locator(".rt-badge")).to_be_visible()
    first.get_by_label("Zoom in").click()
    first.get_by_role("listbox").get_by_text("Everton").click()
    order = first.locator(".rt-name").all_text_contents()
    see_pixels_change_while_running(first)
    assert first.locator(".rt-name").all_text_contents() == order
    expect(first.get_by_label("Zoom out")).to_be_enabled()
    expect(twin.locator("[aria-selected=true] .rt-name")).to_have_text("Everton")
    assert in_kernel(page, "heard") == "[['Everton']]"

    first.get_by_role("button", name="Pause").click()
    expect(twin.get_by_role("button", name="Resume")).to_be_visible()
    expect(twin.locator(".rt-badge")).to_have_text("Still settling")
    first.get_by_text("What if").click()
    first.locator(".rt-moves button").first.click()
    expect(twin.locator(".rt-why")).to_contain_text("Edited by hand")
    assert in_kernel(page, "'Everton' in big.tiers[0]") == "True"
    in_kernel(page, "setattr(big, 'selection', ['Chelsea', 'Burnley'])")
    expect(first.locator(".rt-pair h3")).to_have_text("Chelsea is stronger than Burnley.")

    expect(small.locator(".rt-name").first).to_have_text("$x$ <b>")
    small.get_by_role("button", name="Run longer").click()
    expect(small.locator(".rt-verdict")).to_contain_text("8,000 draws")
    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(page.locator(".rt-dark")).to_have_count(3)
    command(page, "apputils:change-theme", theme="JupyterLab Light")
    expect(page.locator(".rt-dark")).to_have_count(0)

    page.evaluate("jupyterapp.commands.execute('docmanager:save').then(() => {})")
    page.reload()
    expect(first.locator(".rt-pair h3")).to_have_text("Chelsea is stronger than Burnley.")
    first.get_by_role("button", name="Resume").click()
    see_pixels_change_while_running(first)
    in_kernel(page, "big.close(), big._job.wait(30)")
    assert in_kernel(page, "[t.name for t in threading.enumerate() if 'ranktiers' in t.name]") == "[]"
    assert page.problems == page.outside == []


def test_keys_stay_in_the_widget(page, jupyter):
    cell = "import ranktiers as rt\ndata = rt.datasets.load('premier_league')\n"
    cell += "rt.explore(data, model=rt.Model(drift=0.3), dates=3, seed=1)"
    page.set_viewport_size({"width": 1400, "height": 2000})
    run_notebook(page, jupyter, "keys", [cell, "1"])
    expect(page.locator(".rt-history")).to_be_visible()
    page.get_by_role("slider", name="Number of tiers").fill("5")
    page.get_by_role("option", name="Everton").click()
    page.get_by_text("What if").click()
    buttons = [".rt-moves button", *(f"button:text-is('{name}')" for name in ("Reset", "Clear"))]
    for selector in [
        *buttons,
        ".rt-name",
        ".rt-cells",
        ".rt-headline",
        ".rt-history svg",
        "button:text-is('Latest')",
    ]:
        page.locator(f".ranktiers {selector}").first.click()
        for key in "mdd":
            page.keyboard.press(key)
        assert page.evaluate("!!document.activeElement.closest('.ranktiers')"), selector
    cells = "[...jupyterapp.shell.currentWidget.content.model.cells].map(cell => cell.type)"
    assert page.evaluate(cells) == ["code", "code"]


def test_after_a_restart_each_output_shows_something_true(page, jupyter):
    page.set_viewport_size({"width": 1400, "height": 4000})
    run_notebook(page, jupyter, "stills", [f"import ranktiers as rt\n{SMALL}", ENDLESS, "pass"])
    expect(page.locator("img.ranktiers-still")).to_be_attached()
    page.get_by_role("button", name="Pause").click()
    expect(page.locator(".ranktiers-still:visible")).to_have_count(0)
    page.evaluate("jupyterapp.commands.execute('docmanager:save').then(() => {})")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    page.reload()
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    page.evaluate(
        """(code) => {
            const notebook = jupyterapp.shell.currentWidget.content;
            notebook.activeCellIndex = 2;
            notebook.activeCell.model.sharedModel.setSource(code);
        }""",
        f"import ranktiers as rt\n{SMALL}",
    )
    command(page, "notebook:run-cell")
    expect(page.locator("[data-state=done] .rt-badge")).to_be_visible()
    expect(page.locator("img.ranktiers-still:visible")).to_have_count(1)
    expect(page.locator("p.ranktiers-still:visible")).to_contain_text("the run has not finished")


THREADS = "sum(t.name == 'ranktiers-explorer' for t in threading.enumerate())"


def eventually(found, expected):
    deadline = time.monotonic() + 60
    while (now := found()) != expected:
        assert time.monotonic() < deadline, now
        time.sleep(0.2)


def test_running_again_or_closing_the_view_stops_the_chains_live_in_jupyterlab(page, jupyter):
    cells = [
        "import threading, ranktiers as rt\nmade = []",
        f"made.append({ENDLESS})",
        f"shown = {ENDLESS}\nshown",
    ]
    run_notebook(page, jupyter, "again", cells)
    expect(page.locator(".rt-badge")).to_be_attached()
    page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 1")
    command(page, "notebook:run-all-below")
    eventually(
        lambda: in_kernel(page, f"[e._job.state for e in made], {THREADS}"), "(['stopped', 'running'], 2)"
    )
    expect(page.locator(".rt-badge")).to_be_attached()
    command(page, "notebook:clear-all-cell-outputs")
    eventually(lambda: in_kernel(page, f"shown._job.state, {THREADS}"), "('stopped', 1)")
    in_kernel(page, "made[-1].close()")


@pytest.mark.parametrize("end", ["shutdown", "crash"])
def test_a_dead_kernel_is_named_and_browsing_goes_on(page, jupyter, end):
    run_notebook(page, jupyter, end, [f"import os, threading, ranktiers as rt\n{ENDLESS}"])
    expect(page.locator(".rt-badge")).to_be_visible()
    if end == "crash":
        in_kernel(page, "threading.Timer(0.5, os._exit, [1]).start()")
        page.get_by_role("dialog").get_by_role("button", name="Ok").click()
    else:
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    expect(page.locator(".rt-error")).to_contain_text("kernel is not answering")
    expect(page.locator(".rt-activity")).to_have_text("")
    for name in ("Burnley", "Chelsea"):
        page.get_by_role("listbox").get_by_text(name).click()
    expect(page.locator(".rt-pair h3")).to_have_text("Chelsea is stronger than Burnley.")


def test_notebook_7(page, serve, tmp_path):
    with serve(["notebook", *JUPYTER], tmp_path) as address:
        cells = [f"import ranktiers as rt\nbig = {ENDLESS}\nbig"]
        run_notebook(page, (address, tmp_path), "seven", cells, route="notebooks")
        see_pixels_change_while_running(page.locator(".ranktiers"))
        page.get_by_role("button", name="Pause").click()
        expect(page.get_by_role("button", name="Resume")).to_be_visible()
        assert page.problems == page.outside == []


def test_host_that_drops_messages_from_threads_and_a_failing_worker(page, jupyter):
    cell = f"""import threading, ranktiers as rt
send = rt.Explorer._send
in_background = lambda: 'ranktiers' in threading.current_thread().name
rt.Explorer._send = lambda *args, **kwargs: in_background() or send(*args, **kwargs)
class Broken:
    def submit(self, *args): raise OSError('no workers')
display({SMALL}, rt.explore([(1, 2)], executor=Broken()))"""
    run_notebook(page, jupyter, "deaf", [cell])
    expect(page.locator("[data-state=done] .rt-badge")).to_contain_text("Converged")
    expect(page.locator(".rt-error")).to_have_text("OSError: no workers")


def test_marimo(page, serve, tmp_path):
    (tmp_path / "app.py").write_text(
        f"import marimo\napp = marimo.App(width='full')\n\n@app.cell\ndef _():\n"
        f"    import ranktiers as rt\n    {ENDLESS}\n    return\n"
    )
    with serve(["marimo", "run", "app.py", "--headless", "--host=127.0.0.1"], tmp_path) as address:
        page.goto(address)
        see_pixels_change_while_running(page.locator(".ranktiers"))
        page.get_by_role("button", name="Pause").click()
        expect(page.get_by_role("button", name="Resume")).to_be_visible()
        page.get_by_role("option", name="Everton").click()
        expect(page.locator(".rt-detail h3")).to_have_text("Everton")
        assert page.problems == []


def test_marimo_stops_the_chains_of_a_cell_that_runs_again_or_is_left(page, serve, tmp_path):
    (tmp_path / "app.py").write_text(
        f"""import marimo
app = marimo.App(width='full')

@app.cell
def _():
    import pathlib, threading, time
    import marimo as mo
    import ranktiers as rt
    def count(file=pathlib.Path('threads'), threading=threading, time=time):  # marimo clears its globals
        while True:
            file.write_text(str({THREADS}))
            time.sleep(0.2)
    threading.Thread(target=count, daemon=True).start()
    again = mo.ui.button(value=0, on_click=lambda n: n + 1, label='Again')
    again
    return again, rt

@app.cell
def _(again, rt):
    {ENDLESS[:-1]}, title=f'run {{again.value}}')
    return
"""
    )
    with serve(
        ["marimo", "run", "app.py", "--headless", "--host=127.0.0.1", "--session-ttl=1"], tmp_path
    ) as address:
        page.goto(address)
        expect(page.locator(".rt-badge")).to_be_visible()
        page.get_by_role("button", name="Again").click()
        expect(page.locator(".rt-title h1")).to_have_text("run 1")
        expect(page.locator(".rt-badge")).to_be_visible()
        eventually((tmp_path / "threads").read_text, "1")
        page.goto("about:blank")
        eventually((tmp_path / "threads").read_text, "0")


def test_the_switch_of_camps_reaches_the_kernel(page, jupyter):
    votes = crowd(0, [1] * 12, 150, 10, spread=1.5, camps=[0] * 7 + [1] * 5)[0]
    votes.to_csv(jupyter[1] / "votes.csv", index=False)
    cell = "import ranktiers as rt\nshown = rt.explore('votes.csv', judge='worker', seed=1)\nshown"
    run_notebook(page, jupyter, "camps", [cell])
    page.get_by_label("Tiers for").select_option(label="Camp 2 (5 judges)", timeout=120_000)
    page.locator(".rt-judges summary").click()
    expect(page.locator(".rt-judges summary")).to_contain_text("Of 5 judges: 5 careful")
    eventually(lambda: in_kernel(page, "shown.tiers == shown.wait().camps()[2].consensus().tiers"), "True")
    assert page.problems == page.outside == []
