"""A long call says what it is doing."""

import threading

import pytest
import tqdm.auto

import ranktiers as rt
from ranktiers import _waiting
from ranktiers._cli.main import main
from ranktiers._parallel import meanwhile
from ranktiers._run.run import Run
from ranktiers._waiting import count_round, gathered, stage

LEAGUE = str(rt.datasets.path("premier_league"))


@pytest.fixture
def bars(monkeypatch):
    """The first stage of each call that would show a bar."""
    opened = []
    monkeypatch.setattr(_waiting, "_show", lambda stages, *_: opened.append(stages[0].name))
    return opened


@pytest.fixture
def painted(monkeypatch):
    """Wait until the bar has shown a text."""
    lines, change = [], threading.Condition()

    class Bar(tqdm.std.tqdm):
        def display(self, *_, **__):
            with change:
                lines.append(str(self))
                change.notify_all()

    def shows(text):
        with change:
            return change.wait_for(lambda: any(line.startswith(text) for line in lines), 60)

    monkeypatch.setattr(tqdm.auto, "tqdm", Bar)
    monkeypatch.setattr(_waiting, "_PATIENCE_SECONDS", 0)
    monkeypatch.setattr(_waiting, "_REFRESH_SECONDS", 0.001)
    return shows


def test_the_bar_names_the_innermost_stage_and_counts_its_rounds(painted):
    with stage("Outer"):
        with stage("Fitting"):
            count_round()
            count_round()
            assert painted("Fitting, round 2 00:")
        assert painted("Outer 00:")
    assert "ranktiers-bar" not in [thread.name for thread in threading.enumerate()]


def test_a_stage_that_knows_its_share_outranks_those_inside(painted):
    def steps():
        yield True
        with stage("One date"):
            yield painted("History  25%")

    assert gathered(steps(), 4, "History") == [True, True]


def test_a_short_call_prints_nothing(capsys, league):
    rt.bradley_terry(league)
    assert "Fitting" not in capsys.readouterr().err


def test_each_call_has_one_bar_unless_it_is_told_not_to(bars, league):
    post = rt.sample(league, seed=0, progress=False)
    assert not bars
    post.extend(10)
    repr(post)
    rt.fit(league)
    assert bars == ["Sampling", "Summing up", "Finding the tiers"]


def test_work_in_the_background_has_no_bar(bars, league):
    with meanwhile(lambda: rt.fit(league)) as found:
        pass
    assert found.result().tiers
    assert not bars


@pytest.mark.parametrize("flags", [[], ["--quiet"]])
def test_the_command_line_can_be_quiet(bars, flags):
    assert main(["next", LEAGUE, *flags]) == 0
    assert ("Choosing the pairs" in bars, bool(bars)) == (not flags, not flags)


@pytest.mark.parametrize(
    ("model", "name"), [({"drift": True}, "Learning the drift"), ({"margins": True}, "Fitting the scores")]
)
def test_the_fit_before_the_chains_is_named_and_counted(monkeypatch, league, model, name):
    stages, make = [], _waiting.Stage
    monkeypatch.setattr(_waiting, "Stage", lambda name: stages.append(make(name)) or stages[-1])
    rt.fit(league, model=rt.Model(**model), refine=False)
    assert max(one.rounds for one in stages if one.name == name) > 1


def test_sampling_shows_its_share(painted, monkeypatch, league):
    seen, stretch = [], Run._stretch
    monkeypatch.setattr(
        Run, "_stretch", lambda *given: seen.append(painted("Sampling  62%")) or stretch(*given)
    )
    rt.sample(league, seed=0)
    assert seen[0]
