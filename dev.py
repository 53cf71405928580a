"""Set up a virtual environment in this clone, and run a task in it. Python is all that this needs."""

import argparse
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

try:
    import tomllib
except ImportError:
    sys.exit("ranktiers needs Python 3.11 or later.")

ROOT = Path(__file__).resolve().parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
TASKS = {
    "demo": ["examples/demo.py"],
    "test": ["-m", "pytest", "-n", "logical", "--maxprocesses", "6", "--dist", "loadfile", "-m", "not slow"],
    "lab": ["-m", "jupyterlab", "notebooks"],
    "setup": [],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--venv", help="the environment's folder (default: .venv, or .venv-oldest)")
    parser.add_argument(
        "--oldest", action="store_true", help="use the lowest allowed versions, on Python 3.11"
    )
    parser.add_argument("task", choices=TASKS)
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="passed on, to pytest for example")
    options = parser.parse_args()

    venv = ROOT / (options.venv or (".venv-oldest" if options.oldest else ".venv"))
    scripts = venv / ("Scripts" if os.name == "nt" else "bin")
    os.environ["PATH"] = f"{scripts}{os.pathsep}{os.environ['PATH']}"
    # uv installs no bytecode, and without it every import takes seconds.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    if options.task == "test":
        # Workers that each start a BLAS thread for every core spend their time waiting for each other.
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if options.oldest:
        os.environ["RANKTIERS_OLDEST"] = "1"  # a test then checks what is installed

    python = scripts / ("python.exe" if os.name == "nt" else "python")
    set_up(venv, python, floors() if options.oldest else [])
    if options.task in ("test", "setup"):
        set_up_js_tools()
    if TASKS[options.task]:
        run(python, *TASKS[options.task], *options.arguments)


def floors() -> list[str]:
    """Pins to the lowest allowed versions. Unlike a lowest resolution, they leave the test tools new."""
    lists = [PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()]
    return ["--group=old-widgets", *(each.replace(">=", "==") for group in lists for each in group)]


def set_up(venv: Path, python: Path, pins: list[str]) -> None:
    """Install the package, which bundles the explorer, unless nothing has changed since the last time."""
    ready, request = venv / "ready", " ".join(pins)
    if is_fresh(ready) and ready.read_text("utf-8") == request:
        return
    print(f"Setting up {venv}", flush=True)
    if not python.with_stem("uv").exists():
        run(sys.executable, "-m", "venv", venv)
        run(python, "-m", "pip", "install", "--quiet", "uv")
    package = f".[{','.join(PROJECT['optional-dependencies'])}]"
    install = ["pip", "install", "--quiet", f"--python={python}", "--reinstall-package=ranktiers"]
    run(python.with_stem("uv"), *install, "--editable", package, "--group=dev", *pins)
    ready.write_text(request, "utf-8")


def set_up_js_tools() -> None:
    """The linters of `js/`, and the accessibility checker that the browser tests load."""
    ready, lock = ROOT / "js/node_modules/ready", ROOT / "js/package-lock.json"
    if not ready.exists() or ready.stat().st_mtime < lock.stat().st_mtime:
        run(shutil.which("npm") or "npm", "ci", "--no-audit", "--no-fund", folder=ROOT / "js")
        ready.touch()


def is_fresh(ready: Path) -> bool:
    made = [ready, ROOT / "src/ranktiers/_view/static/explorer.js"]
    sources = [ROOT / "pyproject.toml", ROOT / "README.md", *ROOT.glob("js/*.*"), *ROOT.glob("js/src/**/*")]
    changed = max(source.stat().st_mtime for source in sources)
    return all(file.exists() and file.stat().st_mtime >= changed for file in made)


def run(*command: str | Path, folder: Path = ROOT) -> None:
    with subprocess.Popen(command, cwd=folder) as process:
        while process.returncode is None:
            # Ctrl-C reaches the command too, and Jupyter asks before it stops.
            with suppress(KeyboardInterrupt):
                process.wait()
    if process.returncode:
        sys.exit(process.returncode)


if __name__ == "__main__":
    main()
