"""The routes, through a real server on loopback that shares the test's event loop."""

import asyncio
import contextlib
import gzip
import json

import httpx
import networkx as nx
import pytest

import actors
from actors._server import limits
from actors._server.access import Access
from actors._server.running import access_for, address_of, bound, server_for
from actors._server.served import Served
from reverse_proxy import proxy
from support import cli, cli_json

LINKS = ["a b", "a c", "b d", "c d", "d Éa", "x a", "b Éa2", "c Éa2"]
BEHIND_A_PROXY_TOO = pytest.mark.parametrize("proxied", [False, True], ids=["direct", "proxied"])


@pytest.fixture
def links(write):
    return write(*LINKS)


@pytest.fixture
async def serve(links, tmp_path):
    """Starts a server of `links`, and gives a client of it, or of a proxy in front of it."""
    async with contextlib.AsyncExitStack() as stack:

        async def stop(server, task):
            server.should_exit = True
            await task

        async def serve(access=Access(), proxied=False):  # noqa: B008
            served = await Served.of(await stack.enter_async_context(actors.AsyncClient(links)))
            server, door = server_for({"links": served}, access), bound(*address_of("127.0.0.1:0"))
            stack.push_async_callback(stop, server, asyncio.create_task(server.serve([door])))
            url = f"http://127.0.0.1:{door.getsockname()[1]}"
            url = stack.enter_context(proxy(url, tmp_path)) if proxied else url
            return await stack.enter_async_context(
                httpx.AsyncClient(base_url=url, trust_env=False, timeout=300)
            )

        yield serve


@pytest.fixture
def stalled(monkeypatch):
    """Queries wait for ever. The queue gets "begun" and "cancelled" for each."""
    events = asyncio.Queue()

    async def query(*arguments):
        events.put_nowait("begun")
        try:
            await asyncio.Future()
        finally:
            events.put_nowait("cancelled")

    return lambda: monkeypatch.setattr(Served, "query", query) or events


async def test_a_query_gives_what_the_command_does(either_way, serve, links):
    client = await serve()
    for parameters, arguments, code in [
        ("from=a&to=éa", ["a", "éa"], 200),
        ("from=a&to=d&all=1", ["a", "d", "--all"], 200),
        ("from=a&to=d&limit=1", ["a", "d", "--limit", 1], 200),
        ("from=a&to=d&avoid=b", ["a", "d", "--avoid", "b"], 200),
        ("from=a&to=d&avoid=b&avoid=c&all=true", ["a", "d", "--avoid", "b", "--avoid", "c", "--all"], 200),
        ("from=a&to=d&k=5", ["a", "d", "-k", 5], 200),
        ("from=d&to=a&k=5", ["d", "a", "-k", 5], 200),
        ("from=d&to=a&graph=links", ["d", "a"], 200),
        ("from=a&to=Eb", ["a", "Eb"], 404),
    ]:
        response = await client.get(f"/api/query?{parameters}")
        right = cli_json("query", *arguments, "-g", links) | ({"name": "Eb"} if code == 404 else {})
        assert (response.status_code, response.json()) == (code, right)


async def test_names_graphs_a_random_pair_and_a_batch(either_way, serve, links, write):
    client = await serve()
    assert (await client.get("/api/names?prefix=EA")).json()["names"] == ["Éa", "Éa2"]
    assert (await client.get("/api/graphs")).json() == {
        "graphs": [cli_json("info", "-g", links) | {"name": "links"}]
    }
    assert (await client.get("/healthz")).status_code == 200
    graph = nx.DiGraph(map(str.split, LINKS))
    for _ in range(5):
        pair = (await client.get("/api/random")).json()
        assert nx.shortest_path_length(graph, pair["from"], pair["to"]) > 0
    rows = ["from,to", *["a,d", "d,a", '"no, one",a'] * 2000]
    response = await client.post("/api/batch", content="\r\n".join(rows))
    assert response.text == cli("batch", write(*rows, name="pairs.csv"), "-g", links, "--json").stdout


async def test_the_edges_of_all_paths_and_the_description_of_the_routes(serve):
    client = await serve()
    edges = (await client.get("/api/query?from=a&to=d&limit=0&edges=1")).json()["edges"]
    assert edges == [["a", "b"], ["a", "c"], ["b", "d"], ["c", "d"]]
    routes = (await client.get("/openapi.json")).json()["paths"]
    assert {*routes} == {
        "/healthz",
        *(f"/api/{name}" for name in ["query", "names", "random", "graphs", "batch"]),
    }


async def test_bad_requests_get_their_status_and_a_reason(serve, links):
    client = await serve()

    async def endless():
        for _ in range(65):
            yield b"a,b\n" * (1 << 14)

    for code, address, body in [
        (400, "query?from=a", None),
        (400, "query?from=a&to=d&limit=-1", None),
        (400, "query?from=a&to=d&limit=many", None),
        (404, "query?from=%00%FF&to=", None),
        (404, f"query?from=a&to=d&graph={links}", None),
        (404, "names?graph=../links", None),
        (404, "nothing", None),
        (405, "batch", None),
        (413, "query?from=a&to=d&limit=1001", None),
        (413, "query?from=a&to=d&k=101", None),
        (400, "query?from=a&to=d&k=2&all=1", None),
        (413, "names?limit=101", None),
        (413, "query?from=a&to=d" + "&avoid=b" * 101, None),
        (413, "names?prefix=" + "a" * 9000, None),
        (400, "batch", b""),
        (400, "batch", gzip.compress(b"a,b\n")),
        (413, "batch", b"a,b\n" * (1 + (1 << 20))),
        (413, "batch", endless()),
    ]:
        response = await client.request("GET" if body is None else "POST", f"/api/{address}", content=body)
        assert (response.status_code, bool(response.json()["reason"])) == (code, True), address
    assert (await client.get("/page/%2e%2e/routes.py")).status_code == 404


@BEHIND_A_PROXY_TOO
async def test_head_a_wrong_method_and_a_last_slash(serve, proxied):
    client = await serve(proxied=proxied)
    for path in "/", "/healthz", "/api/query?from=a&to=d", "/page/main.js":
        response = await client.head(path)
        assert (response.status_code, response.content) == (200, b""), path
        response = await client.delete(path)
        assert (response.status_code, response.headers["allow"]) == (405, "GET, HEAD"), path
    assert (await client.get("/api/batch")).headers["allow"] == "POST"
    assert (await client.get("/api/query/?from=a&to=d")).json()["steps"] == 2
    assert (await client.get("/page")).status_code == 404
    assert (await client.post("/api/batch/", content="a,d\n" * 300_000)).text.count("\n") == 300_000


@BEHIND_A_PROXY_TOO
async def test_a_client_that_leaves_cancels_its_work_and_frees_its_place(
    serve, stalled, monkeypatch, proxied
):
    client, events = await serve(proxied=proxied), stalled()
    monkeypatch.setattr(limits, "QUESTION", limits.QUESTION._replace(at_once=1, seconds=1000))
    asking = asyncio.create_task(client.get("/api/query?from=a&to=d"))
    assert await events.get() == "begun"
    busy = await client.get("/api/names")
    assert (busy.status_code, busy.headers["retry-after"]) == (429, "1")
    asking.cancel()
    assert await events.get() == "cancelled"
    assert (await client.get("/api/names")).status_code == 200


@BEHIND_A_PROXY_TOO
async def test_work_is_stopped_when_its_time_is_up(serve, stalled, monkeypatch, proxied):
    client, events = await serve(proxied=proxied), stalled()
    monkeypatch.setattr(limits, "QUESTION", limits.QUESTION._replace(seconds=0.1))
    response = await client.get("/api/query?from=a&to=d")
    assert response.status_code == 503 and "0.1 seconds" in response.text and events.qsize() == 2


async def test_a_batch_that_fails_on_the_way_ends_with_the_cause(serve, monkeypatch):
    async def batch(*arguments):
        yield b"{}\n"
        raise actors.ChainError("the chain has gone")

    client = await serve()
    monkeypatch.setattr(Served, "batch", batch)
    *_, last = (await client.post("/api/batch", content="a,b")).text.splitlines()
    assert json.loads(last) == {"status": "unavailable", "reason": "the chain has gone"}


@pytest.mark.parametrize(
    ("access", "headers", "code"),
    [
        (Access(), {"Host": "localhost:1"}, 200),
        (Access(), {"Host": "[::1]:8000"}, 200),
        (Access(), {"Host": "site.invalid"}, 403),
        (Access(), {"Host": "127.0.0.1.site.invalid"}, 403),
        (Access(), {"Sec-Fetch-Site": "cross-site"}, 403),
        (Access(public=True), {"Host": "site.invalid", "Sec-Fetch-Site": "cross-site"}, 200),
        (Access(b"secret", loopback=False), {"Host": "site.invalid", "Authorization": "Bearer secret"}, 200),
        (Access(b"secret"), {"Authorization": "Basic OnNlY3JldA=="}, 200),
        (Access(b"secret"), {"Authorization": "Basic ="}, 401),
        (Access(b"secret"), {"Authorization": "Bearer secre"}, 401),
        (Access(b"secret"), {}, 401),
    ],
)
async def test_who_may_ask(serve, access, headers, code):
    assert (await (await serve(access)).get("/api/graphs", headers=headers)).status_code == code


def test_an_address_beyond_loopback_needs_a_token_or_the_public_flag():
    with pytest.raises(actors.InputError, match="token_file=, or public=True"):
        access_for("0.0.0.0", None, False)
    assert access_for("::", b"secret", False) == Access(b"secret", False, False)
    assert access_for("0.0.0.0", None, True) == Access(None, True, False)
