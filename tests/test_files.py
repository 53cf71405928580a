"""Every writer: on a full disk, to a pipe, and through a link."""

import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

import ranktiers as rt
from ranktiers._cli.main import main

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs pipes and limits on the size of files")

FULL_DISK = """
import resource, signal
from pathlib import Path
import ranktiers as rt
from ranktiers._cli.main import main

def command(flag):
    def write(name):
        if main(["fit", str(rt.datasets.path("premier_league")), flag, name, "--quiet"]):
            raise OSError(0, "", name)
    return write

post = rt.sample(rt.datasets.load("premier_league"), seed=1, progress=False)
writers = {"post.nc": post.save, "page.html": rt.explore(post).save_html}
writers |= {"table.csv": command("--csv"), "facts.json": command("--json")}
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
_, hard = resource.getrlimit(resource.RLIMIT_FSIZE)
for name, write in writers.items():
    write(name)
    before = Path(name).read_bytes()
    for share in (0.01, 0.3, 0.9):
        resource.setrlimit(resource.RLIMIT_FSIZE, (int(share * len(before)), hard))
        try:
            write(name)
        except OSError as error:
            assert error.filename == name
        else:
            raise AssertionError(f"{name} should have failed")
        resource.setrlimit(resource.RLIMIT_FSIZE, (hard, hard))
        assert Path(name).read_bytes() == before
assert {path.name for path in Path().iterdir()} == set(writers)
assert rt.load("post.nc").summary().equals(post.summary())
"""


@pytest.fixture(autouse=True)
def games(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("games.csv").write_text("winner,loser,count\nAna,Ben,30\nBen,Cy,30\n")


def test_a_failed_write_raises_and_leaves_the_old_file():
    Path("games.csv").unlink()
    done = subprocess.run([sys.executable, "-c", FULL_DISK], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_named_pipe_is_written_to():
    os.mkfifo("pipe")
    reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
    assert main(["fit", "games.csv", "--csv", "pipe"]) == 0
    assert stat.S_ISFIFO(os.stat("pipe").st_mode)
    assert b"Ana" in os.read(reader, 10_000)
    os.close(reader)


def test_an_open_descriptor_keeps_its_file():
    with open("out.csv", "w+b") as file:
        assert main(["fit", "games.csv", "--csv", f"/dev/fd/{file.fileno()}"]) == 0
        assert b"Ana" in file.read()


def test_a_symbolic_link_is_followed():
    Path("link.nc").symlink_to("real.nc")
    rt.sample("games.csv", seed=1, progress=False).save("link.nc")
    assert Path("link.nc").is_symlink()
    assert rt.load("real.nc").data.items == ["Ana", "Ben", "Cy"]
