import json

import pytest
import typer
from typer.testing import CliRunner

from api.cli.validate import validate


@pytest.fixture
def run(tmp_path):
    app = typer.Typer()
    app.command()(validate)

    def invoke(content, *options):
        (tmp_path / "theses.csv").write_text(content)
        return CliRunner().invoke(app, [str(tmp_path / "theses.csv"), "--data", str(tmp_path / "data"), *options])

    return invoke


def test_an_error_exits_1_and_the_report_ends_with_completeness(run, tmp_path):
    result = run("id,dc.title,dc.date.issued\n7,Rivers,Sprng")
    first, *_, last = result.stdout.splitlines()
    assert result.exit_code == 1
    assert first.endswith(
        'theses.csv, row 2 (7), dc.date.issued: "Sprng" is not a date; write YYYY, YYYY-MM or YYYY-MM-DD'
    )
    assert last.endswith("%") and not (tmp_path / "data").exists()


def test_warnings_alone_exit_0_and_json_gives_the_same(run):
    result = run("id,dc.title,dc.date.issued\n7,Rivers,May 2013", "--json")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["records"], report["errors"], report["warnings"]) == (0, 1, 0, 1)
    assert (report["findings"][0]["record"], report["findings"][0]["remedy"]) == ("7", "write 2013-05")


def test_a_chosen_profile_applies_to_plain_columns(run):
    report = json.loads(run("Title,Advisor\nRivers,Ann Lee", "--profile", "tcdmeta", "--json").stdout)
    missing = {finding["field"] for finding in report["findings"] if "missing" in finding["message"]}
    assert missing == {"heal.type", "TCD:Distinguished", "TCD:Survey"}
