"""The installed command, as a repository manager uses it. Every record here is constructed."""

import json
import subprocess
import sys

import pytest

from tests.support import tessera, write_csv

ROW = {"id": "1", "title": "Frost in orchards \x1b[2J", "author": "Abel, Ann", "year": "2020"}


@pytest.mark.parametrize(
    ("name", "content"), [("missing.csv", None), ("empty.xml", b""), ("thesis.pdf", b"%PDF-1.7\n%\xe2\xe3\n")]
)
def test_an_unusable_file_gets_one_line_and_touches_nothing(tmp_path, name, content):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    done = tessera("ingest", name, cwd=tmp_path, env={"TESSERA_DATA": ""})
    assert (done.returncode, done.stdout) == (1, "")
    (line,) = done.stderr.splitlines()
    assert line.startswith(f"error: {name}")
    assert not (tmp_path / "tessera-data").exists()


@pytest.mark.slow
def test_a_day_with_the_command(tmp_path):
    def run(*arguments, **options):
        done = tessera(*arguments, cwd=tmp_path, env={"TESSERA_DATA": ""}, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    write_csv(tmp_path / "theses.csv", ROW)
    report = json.loads(run("ingest", "theses.csv", "--json"))
    assert [report[name] for name in ("read", "added", "updated", "unchanged", "deleted", "rejected")] == [
        1,
        1,
        0,
        0,
        0,
        0,
    ]
    assert json.loads(run("status", "--json"))["sources"] == {"theses.csv": 1}
    query = "SELECT ?year { ?w tsr:year ?year }"
    (tmp_path / "q.rq").write_text(query, encoding="utf-16")
    assert run("query", query, "--format", "csv").split() == run("query", "q.rq").split() == ["year", "2020"]
    assert run("query", "-", input="ASK { ?w a frbr:Work }") == "true\n"
    assert "tsr:year" in run("views", "show", "years")
    run("backup", "backup.sqlite")
    assert run("remove", "--source", "theses.csv") == "1 deleted\n"
    assert run("--data", "other", "restore", "backup.sqlite") == "Restored 1 records\n"
    assert "agree" in run("check", "--data", "other")


def test_one_unreadable_file_exits_1_while_the_others_go_in(tmp_path):
    (tmp_path / "empty.csv").touch()
    done = tessera("ingest", write_csv(tmp_path / "a.csv", ROW), tmp_path / "empty.csv", data=tmp_path / "data")
    assert done.returncode == 1
    assert done.stdout.startswith("1 read: 1 added")
    assert "empty.csv" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["query", "SELECT ?x {"], 1, "line 1"),
        (["query", "DROP ALL"], 1, "Update is refused"),
        (["query", "absent.rq"], 1, "no such file"),
        (["query", "ASK {}", "--format", "ttl"], 1, "cannot be written as ttl"),
        (["query", "ASK {}", "--format", "pdf"], 2, "pdf"),
        (["views", "show", "nothing"], 1, "no view named nothing"),
        (["curate", "why", "persons/nobody"], 1, "not in the catalogue"),
        (["ingest"], 2, "PATH"),
    ],
)
def test_a_mistake_gets_its_cause_and_no_traceback(demo, arguments, status, message):
    done = tessera(*arguments, data=demo.directory)
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr and "Traceback" not in done.stderr


def test_a_bad_setting_is_named(demo):
    done = tessera("status", data=demo.directory, env={"TESSERA_PAGE_SIZE": "many"})
    assert (done.returncode, "$TESSERA_PAGE_SIZE" in done.stderr) == (1, True)


def test_review_lists_pairs_with_their_evidence(demo):
    done = tessera("curate", "review", "--kind", "persons", data=demo.directory)
    assert "Silva, João" in done.stdout and "the same department" in done.stdout


def test_help_imports_no_engine():
    engines = {"pyoxigraph", "rdflib", "tantivy", "lxml", "starlette", "rich"}
    script = f"import sys, api.cli; print(*{engines} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
