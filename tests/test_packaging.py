"""What is shipped, and what it asks to have installed."""

import os
import re
import runpy
import sys
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

import ranktiers as rt

from support import ROOT

BUNDLE = "src/ranktiers/_view/static/explorer.js"


def test_a_saved_page_carries_the_whole_licence_of_preact(league_post, tmp_path):
    explorer = rt.explore(league_post)
    explorer.save_html(tmp_path / "page.html")
    explorer.close()
    notice = (
        r"(?s)includes preact .*Copyright .*Jason Miller.*Permission is hereby .*IN THE\s+SOFTWARE\.\n\*/"
    )
    assert re.search(notice, (tmp_path / "page.html").read_text("utf-8"))


@pytest.mark.parametrize(
    ("files", "builds"),
    [
        pytest.param(["PKG-INFO", BUNDLE], False, id="sdist"),
        pytest.param(["PKG-INFO"], True, id="sdist without its bundle"),
        pytest.param([BUNDLE], True, id="checkout with an old bundle"),
    ],
)
def test_only_an_sdist_is_spared_node(files, builds, tmp_path, monkeypatch):
    for file in files:
        (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / file).touch()
    hook = runpy.run_path(ROOT / "js/hatch_build.py")["BundleExplorer"](tmp_path, {}, None, None, "", "wheel")
    built = []
    monkeypatch.setitem(hook.initialize.__globals__, "_bundle", built.append)
    hook.initialize("standard", {})
    assert bool(built) == bool(hook.dependencies()) == builds


def test_every_requirement_has_a_floor_and_the_oldest_environment_has_just_that():
    for requirement in map(Requirement, metadata.requires("ranktiers")):
        floors = [Version(bound.version) for bound in requirement.specifier if bound.operator == ">="]
        assert len(floors) == 1, requirement
        if os.environ.get("RANKTIERS_OLDEST"):
            assert Version(metadata.version(requirement.name)) == floors[0], requirement


def test_the_description_for_an_index_has_no_relative_link():
    description = metadata.metadata("ranktiers").json["description"]
    assert "`docs/input.md` in the source" in description
    assert [
        link for link in re.findall(r"\]\(([^)]*)\)", description) if not link.startswith("https://")
    ] == []


def test_every_library_that_the_package_imports_is_declared():
    source = "\n".join(path.read_text("utf-8") for path in (ROOT / "src").rglob("*.py"))
    imported = set(re.findall(r"(?m)^ *(?:from (\w+)[\w.]* import |import (\w+)[\w. ]*$)", source))
    modules = {"".join(found) for found in imported} - {*sys.stdlib_module_names, "ranktiers"}
    declared = {Requirement(line).name for line in metadata.requires("ranktiers")}
    assert {module.lower() for module in modules} <= declared
