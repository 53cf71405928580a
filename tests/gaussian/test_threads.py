import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from ranktiers._gaussian.threads import threads_for


def threads():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


def test_the_users_threads_come_back_after_overlapping_fits_and_an_interrupt():
    with threadpool_limits(2, "blas"):
        first, second = threads_for(10), threads_for(10)
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        assert threads() == {1}
        second.__exit__(None, None, None)
        assert threads() == {2}
        with pytest.raises(KeyboardInterrupt), threads_for(10):
            raise KeyboardInterrupt
        assert threads() == {2}
