import queue
import threading

from actors._logic.instructions import Background
from actors._runtime import threads


def test_work_beyond_the_bound_waits_and_lasting_work_holds_up_no_short_work(monkeypatch):
    monkeypatch.setattr(threads, "_MOST_LASTING", 3)
    done, go, ran_in = queue.SimpleQueue(), threading.Event(), set()
    pool = threads.Threads(done.put)

    def lasting():
        ran_in.add(threading.get_ident())
        return go.wait()

    for _ in range(20):
        pool.run(Background(lasting, lasting=True))
    pool.run(Background(lambda: "short"))
    assert done.get() == "short"
    go.set()
    assert [done.get() for _ in range(20)] == [True] * 20 and len(ran_in) <= 3
