import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

import ranktiers as rt
from ranktiers.datasets import _fetch
from ranktiers.datasets._catalogue import CATALOGUE, Source

from support import reference

CONTENT = b"a b 3\nb c 2\n"


@pytest.fixture
def publisher(tmp_path, monkeypatch):
    """The folder that a server on loopback publishes the data set 'toy' from."""
    (folder := tmp_path / "published").mkdir()
    server = HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder))
    threading.Thread(target=server.serve_forever, args=[0.01]).start()
    address = f"http://127.0.0.1:{server.server_port}/toy.txt"
    monkeypatch.setitem(
        CATALOGUE, "toy", Source("Toy", "Us.", "CC0", "toy.txt", address, hashlib.sha256(CONTENT).hexdigest())
    )
    monkeypatch.setattr(_fetch, "user_cache_path", lambda _: tmp_path / "cache")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    yield folder
    server.shutdown()
    server.server_close()


def test_a_damaged_download_is_fetched_again(publisher):
    (publisher / "toy.txt").write_bytes(CONTENT)
    rt.datasets.path("toy").write_bytes(b"half")
    assert rt.datasets.path("toy").read_bytes() == CONTENT


def test_a_cache_that_cannot_be_written_is_bypassed_with_one_warning(publisher, tmp_path):
    (publisher / "toy.txt").write_bytes(CONTENT)
    (tmp_path / "cache").write_text("a file in the folder's place")
    with pytest.warns(UserWarning, match="downloads are not kept") as heard:
        assert rt.datasets.path("toy").read_bytes() == rt.datasets.path("toy").read_bytes() == CONTENT
    assert len(heard) == 1


def test_bundled_sets():
    league, arena = rt.datasets.load("premier_league"), rt.datasets.load("arena", both_bad="drop")
    assert league.wins.sum() + league.ties.sum() / 2 == 4 * 380
    assert (len(arena.items), arena.wins.sum(), arena.ties.sum() / 2) == (129, 1_093_875, 281_121)
    assert "OpenFootball" in repr(league)


@pytest.mark.parametrize(
    ("gatherer", "name"),
    [
        ("Jeff Sackmann", "tennis"),
        ("Mart Jürisoo", "soccer"),
        ("arevel", "chess"),
        ("Carleton Coffrin", "shirts"),
        ("stats.nba.com", "nba"),
    ],
)
def test_a_copy_credits_those_who_gathered_the_data(gatherer, name, tmp_path, monkeypatch):
    (tmp_path / "stand-in.txt").write_bytes(CONTENT)
    monkeypatch.setattr(_fetch, "path", lambda _: tmp_path / "stand-in.txt")
    assert gatherer in rt.datasets.catalogue().loc[name, "citation"]
    assert gatherer in repr(rt.datasets.load(name))


def test_checksums_are_those_of_the_published_files():
    reference("data")
    assert all(rt.datasets.path(name).is_file() for name in rt.datasets.catalogue().index)


def test_download_is_checked_and_cached(publisher):
    (publisher / "toy.txt").write_bytes(b"tampered")
    with pytest.raises(OSError, match="checksum was wrong"):
        rt.datasets.load("toy")
    (publisher / "toy.txt").write_bytes(CONTENT)
    assert rt.datasets.load("toy").wins.sum() == 5
    (publisher / "toy.txt").unlink()
    assert rt.datasets.load("toy").wins.sum() == 5


def test_without_a_download_the_error_says_where_to_put_the_file(publisher, tmp_path, monkeypatch):
    with pytest.raises(OSError, match="Get http://127.0.0.1.*toy.txt.*RANKTIERS_DATA"):
        rt.datasets.load("toy")
    monkeypatch.setenv("RANKTIERS_DATA", str(tmp_path))
    (tmp_path / "toy.txt").write_bytes(CONTENT)
    assert rt.datasets.path("toy") == tmp_path / "toy.txt"
    (tmp_path / "toy.txt").write_bytes(b"other")
    with pytest.raises(rt.InputError, match="differs"):
        rt.datasets.path("toy")
