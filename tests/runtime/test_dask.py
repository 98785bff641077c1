import json

import psutil
import pytest

from support import PAPER_LADDER, Chain, assert_none_left, run

distributed = pytest.importorskip("distributed")


def test_dask_places_one_stage_on_each_worker_until_down(tmp_path, monkeypatch):
    monkeypatch.setenv("ACTORS_HOME", str(tmp_path / "dask"))
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1, "processes": True}
    with distributed.LocalCluster(n_workers=2, **options) as cluster, distributed.Client(cluster) as client:
        with Chain(tmp_path / "head", "--dask", cluster.scheduler_address) as chain:
            assert len(chain.stages()) == 2
            cluster.scale(3)
            chain.wait_for(3)
            stages = [psutil.Process(pid) for pid in chain.stages()]
            assert {stage.ppid() for stage in stages} == set(
                client.run(lambda: psutil.Process().pid).values()
            )
            answer = json.loads(chain.run("query", "amber", "urges", "--json", "--trace").stdout)
            assert answer["path"] == PAPER_LADDER and len({span["pid"] for span in answer["trace"]}) == 3
        assert not psutil.wait_procs(stages, timeout=60)[1]
        assert not any(
            client.run(lambda dask_worker: [n for n in dask_worker.plugins if "actors" in n]).values()
        )
    assert_none_left(tmp_path / "head")


def test_a_scheduler_that_is_no_address_is_explained():
    result = run("up", "--dask", "carrier-pigeon://127.0.0.1:1")
    assert result.returncode == 3 and "Dask scheduler" in result.stderr
