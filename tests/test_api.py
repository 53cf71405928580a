"""The public surface.

`public_api.txt` is what has been released. Programs rely on every line of it, so it changes only at
a release, by taking in `public_api_added.txt`: the names and arguments that were added on purpose.
"""

import inspect
from dataclasses import fields

import pytest

import ranktiers as rt
from ranktiers._api.sensitivity import Sensitivity
from ranktiers._cli.arguments import parser
from ranktiers._results.camps import Camps
from ranktiers._results.ranking import CredibleBall
from ranktiers._results.votes_needed import VotesNeeded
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
    for returned in (Camps, CredibleBall, Sensitivity, Simulation, VotesNeeded):
        yield from members(returned)
    for name, command in parser()._subparsers._group_actions[0].choices.items():
        yield from (f"ranktiers {name} {flag}" for flag in sorted(command._option_string_actions))


def listed(name):
    return (ROOT / "tests/fixtures" / name).read_text().splitlines()


def parameters(line):
    return list(inspect.signature(eval(f"lambda {line.partition('(')[2][:-1]}: None")).parameters.values())


def still_serves(released, now):
    """Whether every call of the released form means the same today."""
    if "(" not in released or "(" not in now:
        return released == now
    old, new = parameters(released), parameters(now)
    positional = [p for p in old if p.kind == p.POSITIONAL_OR_KEYWORD]
    added = [p for p in new if p not in old]
    return (
        new[: len(positional)] == positional
        and all(p in new for p in old)
        and all(p.default is not p.empty for p in added)
    )


def test_nothing_released_is_removed_or_changed():
    now = {line.partition("(")[0]: line for line in surface()}
    released = listed("public_api.txt")
    assert [line for line in released if not still_serves(line, now.get(line.partition("(")[0], ""))] == []


def test_whatever_is_new_was_added_on_purpose():
    assert set(surface()) - set(listed("public_api.txt")) == set(listed("public_api_added.txt"))


@pytest.mark.parametrize(
    ("now", "serves"),
    [
        ("f(a, b=1, c=2, *, d=None, e=0, **more)", True),
        ("f(a, c=2, b=1, *, d=None, **more)", False),
        ("f(a, b=2, *, d=None, **more)", False),
        ("f(a, *, b=1, d=None, **more)", False),
        ("f(a, b=1, *, d=None, e, **more)", False),
        ("f(a, b=1, **more)", False),
        ("f(a, b=1, *, d=None)", False),
        ("f", False),
        ("", False),
    ],
)
def test_what_counts_as_a_change(now, serves):
    assert still_serves("f(a, b=1, *, d=None, **more)", now) == serves


def test_everything_public_is_in_the_reference():
    reference = (ROOT / "docs/api.md").read_text().splitlines()
    for module in (rt, rt.datasets, rt.plot):
        for name in set(module.__all__) - {"datasets", "plot"}:
            assert f"::: {module.__name__}.{name}" in reference


@pytest.mark.parametrize(
    ("argument", "hint"),
    [
        *((field.name, f"model=rt.Model({field.name}=...)") for field in fields(rt.Model)),
        ("home", "Did you mean at_home="),
        ("ties", "Did you mean tie="),
        ("n_tiers", "consensus()"),
        ("draw", "Did you mean draws="),
        ("modle", "Did you mean model="),
        ("grop", "Did you mean group="),
    ],
)
def test_a_misplaced_argument_is_pointed_to_its_place(argument, hint):
    with pytest.raises(TypeError) as caught:
        rt.sample([("a", "b")], **{argument: 1})
    assert hint in str(caught.value)
