"""The parameters of /api/query, checked in one step: FastAPI takes longer over each than a search does."""

from typing import Any

from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field, NonNegativeInt, PositiveInt, ValidationError
from starlette.datastructures import QueryParams

GRAPH = "A served name. Default: the first of /api/graphs."


class Question(BaseModel):
    source: str = Field(alias="from")
    target: str = Field(alias="to")
    graph: str = Field("", description=GRAPH)
    every: bool = Field(False, alias="all", description="Add `count` and `paths`.")
    limit: NonNegativeInt | None = Field(None, description="List at most so many. Implies `all`.")
    k: PositiveInt | None = Field(None, description="List so many, going on to longer paths.")
    avoid: tuple[str, ...] = Field((), description="Names to keep off.")
    edges: bool = Field(False, description="With `all`, add the `edges` of all paths.")
    describe: bool = Field(False, description="Add `described`: the length and rows of each step.")
    why: bool = Field(False, description="Where there is no path, add its `cause`.")

    @classmethod
    def of(cls, given: QueryParams) -> "Question":
        try:
            return cls.model_validate(dict(given.multi_items(), avoid=given.getlist("avoid")))
        except ValidationError as error:
            faults = [{**fault, "loc": ("query", *fault["loc"])} for fault in error.errors()]
            raise RequestValidationError(faults) from None

    @classmethod
    def for_openapi(cls) -> dict[str, Any]:
        whole = cls.model_json_schema()
        parameters = [
            {"name": name, "in": "query", "required": name in whole["required"], "schema": schema}
            for name, schema in whole["properties"].items()
        ]
        return {"parameters": parameters}
