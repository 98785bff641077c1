"""The routes. docs/serve.md describes them, and FastAPI makes /openapi.json from what is written here."""

from pathlib import Path
from typing import Annotated, Any

from fastapi import FastAPI, Query, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.responses import FileResponse, Response
from starlette.staticfiles import StaticFiles

from actors._server import limits
from actors._server.parameters import GRAPH, Question
from actors._server.replies import Lines, Refusal, refusal, reply
from actors._server.served import Served
from actors._version import VERSION

_PAGE = Path(__file__).with_name("page")
_CSV = {"requestBody": {"required": True, "content": {"text/csv": {"schema": {"type": "string"}}}}}
_REFUSALS: dict[int | str, dict[str, Any]] = {
    "4XX": {"description": "`status` and `reason`: 400 bad request, 404 not found, 413 too large, 429 busy"},
    503: {"description": "`status` and `reason`: out of time, or the chain has failed"},
}

_Graph = Annotated[str, Query(description=GRAPH)]


def make_app(served: dict[str, Served]) -> FastAPI:
    """The first graph is the default. FastAPI's own pages are off, since they load scripts from elsewhere."""
    app = FastAPI(
        title="actors",
        version=VERSION,
        servers=[{"url": "."}],  # wherever a proxy puts it
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        responses=_REFUSALS,
    )
    default = next(iter(served.values()))

    def named(graph: str) -> Served:
        if graph and graph not in served:
            raise Refusal(404, f"no graph is served as {graph!r}; /api/graphs lists them")
        return served.get(graph, default)

    @app.get("/api/query", openapi_extra=Question.for_openapi())
    async def query(request: Request) -> Response:
        """What `actors query --json` gives. An unknown name gets 404, with `name` and `suggestions`."""
        asked = Question.of(request.query_params)
        _at_most(limits.MOST_PATHS, asked.limit or 0, "`limit`")
        _at_most(limits.MOST_RANKED, asked.k or 0, "`k`")
        if asked.k and (asked.every or asked.limit is not None):
            raise Refusal(400, "`k` goes on to longer paths, so it does not go with `all` or `limit`")
        _at_most(limits.MOST_AVOIDED, len(asked.avoid), "the number of names to avoid")
        fields = await named(asked.graph).query(asked)
        return reply(fields, 404 if fields["status"] == "unknown_name" else 200)

    @app.get("/healthz")
    async def health() -> Response:
        """200 while questions can be answered."""
        fault = await default.fault()
        return refusal(503, fault) if fault else reply({"status": "ok"})

    @app.get("/api/names")
    async def names(
        prefix: str = "", graph: _Graph = "", limit: Annotated[int, Query(ge=0)] = 10
    ) -> Response:
        """`names` that start so, whatever their case and accents, and then those with a later word that does.

        `redirects` maps those that are aliases to the names that they stand for.
        """
        _at_most(limits.MOST_NAMES, limit, "`limit`")
        return reply(await named(graph).names(prefix, limit))

    @app.get("/api/random")
    async def random(graph: _Graph = "") -> Response:
        """`from` and `to`: two names that a path joins."""
        return reply(await named(graph).random_pair())

    @app.get("/api/graphs")
    async def graphs() -> Response:
        """`graphs`: each as `actors info --json` gives it, with its `name`. The default comes first."""
        return reply({"graphs": [{**await one.info(), "name": name} for name, one in served.items()]})

    @app.post("/api/batch", openapi_extra=_CSV)
    async def batch(request: Request, graph: _Graph = "") -> Response:
        """A CSV of pairs in; one JSON line a row out, as `actors batch --json` gives them."""
        return Lines(named(graph).batch(await request.body()))

    @app.get("/", include_in_schema=False)
    async def page() -> Response:
        return FileResponse(_PAGE / "index.html")

    app.add_middleware(limits.Limited)
    app.mount("/page", StaticFiles(directory=_PAGE))
    app.exception_handler(RequestValidationError)(_invalid)
    app.exception_handler(HTTPException)(_unrouted)
    return app


def _at_most(most: int, asked: int, what: str) -> None:
    if asked > most:
        raise Refusal(413, f"{what} may be at most {most:,}")


async def _invalid(request: Request, error: RequestValidationError) -> Response:
    return refusal(400, "; ".join(f"`{fault['loc'][1]}`: {fault['msg'].lower()}" for fault in error.errors()))


async def _unrouted(request: Request, error: HTTPException) -> Response:
    reason = f"there is no {request.method} for this path; /openapi.json lists the routes"
    response = refusal(error.status_code, reason)
    if error.status_code == 405:
        allowed = (error.headers or {}).get("Allow", "GET")
        response.headers["Allow"] = "GET, HEAD" if "GET" in allowed else allowed
    return response
