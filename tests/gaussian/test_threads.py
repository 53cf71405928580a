import subprocess
import sys

# In a process of its own: a limit that a test sets around these would keep other threads from setting any.
PROGRAM = """
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from threadpoolctl import threadpool_info

import ranktiers
from ranktiers._gaussian.threads import threads_for

def threads():
    return [library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"]

before, first, second = threads(), threads_for(10), threads_for(10)
with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(1) as other:
    one.submit(first.__enter__).result()
    other.submit(second.__enter__).result()
    assert set(threads()) == {1}
    one.submit(first.__exit__, None, None, None).result()
    other.submit(second.__exit__, None, None, None).result()
    assert threads() == before
with suppress(KeyboardInterrupt), threads_for(10):
    assert set(threads()) == {1}
    raise KeyboardInterrupt
assert threads() == before
"""


def test_the_users_threads_come_back_after_overlapping_fits_and_an_interrupt(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    done = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
