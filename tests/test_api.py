"""The public surface. Programs rely on every line of `public_api.txt`: add to it, never take away."""

import inspect

import ranktiers as rt
from ranktiers._analyses.sensitivity import Sensitivity
from ranktiers._cli.arguments import parser
from ranktiers._results.ranking import CredibleBall
from ranktiers.datasets._simulate import Simulation

from support import ROOT


def signature(function):
    found = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in found.parameters.values() if p.name not in ("self", "cls")]
    return str(found.replace(parameters=bare, return_annotation=found.empty))


def members(cls):
    for name in sorted({*vars(cls), *inspect.get_annotations(cls)}):
        if not name.startswith("_"):
            value = getattr(cls, name, None)
            yield f"{cls.__name__}.{name}" + (
                signature(value) if inspect.isroutine(value) and callable(value) else ""
            )


def surface():
    for module in (rt, rt.datasets, rt.plot):
        for name in module.__all__:
            value = getattr(module, name)
            callable_by_users = inspect.isfunction(value) or value is rt.Model
            yield f"{module.__name__}.{name}{signature(value) if callable_by_users else ''}"
            if inspect.isclass(value):
                yield from members(value)
    for returned in (CredibleBall, Sensitivity, Simulation):
        yield from members(returned)
    for name, command in parser()._subparsers._group_actions[0].choices.items():
        yield from (f"ranktiers {name} {flag}" for flag in sorted(command._option_string_actions))


def test_public_surface_is_pinned():
    assert list(surface()) == (ROOT / "tests/fixtures/public_api.txt").read_text().splitlines()


def test_everything_public_is_in_the_reference():
    reference = (ROOT / "docs/api.md").read_text().splitlines()
    for module in (rt, rt.datasets, rt.plot):
        for name in set(module.__all__) - {"datasets", "plot"}:
            assert f"::: {module.__name__}.{name}" in reference
