"""The manual links to what exists, and leaves nothing out. test_walkthroughs.py runs its commands."""

import inspect
import re
import tomllib
from dataclasses import fields
from pathlib import Path

import pytest
import typer
from starlette.testclient import TestClient

from graphstore import Catalog
from graphstore.settings import Settings
from graphstore.views.definition import builtin_views

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}


def text(name):
    return PAGES[name].read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(name), re.MULTILINE | re.DOTALL)


def test_the_python_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (example,) = blocks("python.md", "python")
    exec(example, {})
    assert Catalog("my-catalogue").status().works == 1


@pytest.mark.parametrize("name", [name for name in PAGES if blocks(name, "sparql")])
def test_the_queries_of_a_page_run(demo, name):
    assert all(demo.query(query).data for query in blocks(name, "sparql"))


def test_the_analysts_ten_questions_are_answered_in_all_three_ways(demo):
    from api.app import create_app
    from api.graphql import execute

    pattern = r"The page is `(.*?)`.*? includes \*(.*?)\*.*?```graphql\n(.*?)```.*?```sparql\n(.*?)```"
    questions = re.findall(pattern, text("analysts.md"), re.DOTALL)
    assert len(questions) == 10
    with TestClient(create_app(demo), headers={"Accept": "text/html"}) as client:
        for page, answer, graphql, sparql in questions:
            assert answer in client.get(page).text.partition("<main")[2].partition("<aside")[0], page
            assert answer in str(execute(demo.snapshot(), graphql, {}).get("data")), graphql
            assert answer in str(demo.query(sparql).rows), sparql


@pytest.mark.parametrize("name", PAGES)
def test_every_link_leads_somewhere(name):
    def leads(target):
        file, _, anchor = target.partition("#")
        path = PAGES[name].parent / file if file else PAGES[name]
        headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE) if anchor else []
        anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
        return path.exists() and (not anchor or anchor in anchors)

    assert [target for target in re.findall(r"\]\((?!https?:)([^)]+)\)", text(name)) if not leads(target)] == []


def test_the_readme_lists_every_page():
    assert [name for name in PAGES if name != "README.md" and f"(docs/{name})" not in text("README.md")] == []


def test_every_setting_is_documented_with_its_default():
    documented = re.findall(r"^\| `(\w+)`[ *]*\| (.*?) \|", text("settings.md"), re.MULTILINE)
    assert documented == [(setting.name, str(setting.default)) for setting in fields(Settings)]


def test_every_command_is_documented():
    from api.cli import app

    rows = text("commands.md").splitlines()
    for name, command in typer.main.get_command(app).commands.items():
        (row,) = [row for row in rows if row.startswith("| `") and f"`tessera {name}" in row]
        assert [word for word in getattr(command, "commands", ()) if not re.search(rf"[ `]{word}`", row)] == []


@pytest.mark.parametrize("name", PAGES)
def test_every_command_and_option_that_a_page_names_exists(name):
    from api.cli import app

    unknown = []
    for line in re.findall(r"(?:^|`)tessera ([a-z][^`#|\n]*)", text(name), re.MULTILINE):
        command, words = typer.main.get_command(app), line.split()
        while words and words[0] in getattr(command, "commands", ()):
            command = command.commands[words.pop(0)]
        options = {"--help", *(option for parameter in command.params for option in parameter.opts)}
        if (words and hasattr(command, "commands")) or set(re.findall(r"(?<![\w-])--[a-z-]+", line)) - options:
            unknown.append(line)
    assert unknown == []


def test_every_route_is_documented(demo):
    from api.app import create_app

    everything = "".join(map(text, PAGES))
    paths = {
        re.sub(r"(\{.*|\.(ttl|jsonld|rdf|nt|html))$", "", route.path).rstrip("/") for route in create_app(demo).routes
    }
    assert [path for path in paths - {"", "/static"} if not re.search(f"`{re.escape(path)}[`/]", everything)] == []


@pytest.mark.parametrize("name", PAGES)
def test_every_term_that_a_page_names_is_defined(name):
    defined = set(re.findall(r"^tsr:(\w+) a ", (ROOT / "ontology/tessera.ttl").read_text(encoding="utf-8"), re.M))
    invented = {"binding", "grade"}  # in examples of adding a term
    assert set(re.findall(r"\btsr:(\w+)", text(name))) - defined - invented == set()


def test_every_method_and_argument_that_the_python_page_names_exists():
    calls = re.findall(r"`(\w+)\(([^`]*)\)`", text("python.md"))
    signatures = {
        name: inspect.signature(Catalog if name == "Catalog" else getattr(Catalog, name)) for name, _ in calls
    }
    named = [(name, keyword) for name, arguments in calls for keyword in re.findall(r"(\w+)=", arguments)]
    assert len(named) > 20
    assert [(name, keyword) for name, keyword in named if keyword not in signatures[name].parameters] == []


def test_every_route_that_a_page_names_answers(demo):
    from api.app import create_app

    pages = ("web.md", "linked-data.md", "graphql.md", "sparql.md", "deploy.md", "oai-pmh.md", "export.md")
    paths = {path for name in pages for path in re.findall(r"`(/[a-z.][a-z./-]*)`", text(name))}
    paths -= {"/oai/request", "/do/oai/", "/oai/openaire", "/statements", "/update", "/query"}  # of other servers
    paths -= {"/logo", "/colours.css", "/reconcile/preview"}  # only with their settings, or an id
    with TestClient(create_app(demo)) as client:
        assert len(paths) > 15
        assert [path for path in sorted(paths) if client.get(path).status_code == 404] == []


def test_the_changelog_begins_with_this_version():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert re.findall(r"^## (.*)", (ROOT / "CHANGELOG.md").read_text(encoding="utf-8"), re.MULTILINE)[0] == version


def test_every_view_and_public_method_is_documented():
    assert [name for name in builtin_views() if f"`{name}`" not in text("collections.md")] == []
    methods = [name for name, _ in inspect.getmembers(Catalog, inspect.isfunction) if not name.startswith("_")]
    assert [name for name in methods if f"`{name}(" not in text("python.md")] == []


def test_the_licence_of_every_dependency_is_listed():
    required = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    names = [re.match(r"[\w.-]+", requirement)[0].lower() for requirement in required]
    assert [name for name in names if f"`{name}`" not in text("licences.md")] == []
