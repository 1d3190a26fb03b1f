import pytest

from api.graphql import execute
from graphstore import Catalog


@pytest.fixture
def ask(demo):
    """The data of a query that must succeed. It runs on the sample unless `on` names another catalogue."""

    def run(query, *, on=None, **variables):
        answer = execute((on or demo).snapshot(), query, variables)
        assert "errors" not in answer, answer["errors"]
        return answer["data"]

    return run


@pytest.fixture
def refusal(demo):
    """The one error of a query on the sample under some settings, as (code, message)."""

    def run(query, variables=None, **settings):
        [error] = execute(Catalog(demo.directory, settings=settings).snapshot(), query, variables)["errors"]
        return error["extensions"]["code"], error["message"]

    return run


@pytest.fixture(params=["demo", pytest.param("fsu", marks=pytest.mark.slow)])
def corpus(request):
    return request.getfixturevalue(request.param)
