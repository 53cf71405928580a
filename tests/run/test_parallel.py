import pytest

from ranktiers._parallel import in_parallel, meanwhile


def test_results_keep_their_order_and_few_jobs_are_made_ahead():
    assert list(in_parallel(abs, range(0, -20, -1))) == list(range(20))
    jobs = iter(range(100))
    results = in_parallel(abs, jobs)
    next(results)
    results.close()
    assert next(jobs) <= 4


def test_work_beside_a_block_hands_over_its_result_or_its_error():
    with meanwhile(lambda: 1) as good, meanwhile(lambda: 1 / 0) as bad:
        pass
    assert good.result(0) == 1
    with pytest.raises(ZeroDivisionError):
        bad.result(0)
