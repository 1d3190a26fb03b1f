"""The manual's commands, typed as a reader would type them: in an empty folder, with no catalogue made beforehand."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import httpx
import pytest

from graphstore import Catalog
from tests.support import TESSERA, column, free_port, serving

ROOT = Path(__file__).parents[1]
END = "-- end of block --"

# `tessera serve` gets a terminal of its own, and localhost:8000 stands for a free port.
TERMINAL = r"""
set -euo pipefail
exec 2>&1
stop() { if [ -n "${server:-}" ]; then kill "$server"; wait "$server"; fi; }
trap stop EXIT
curl() { command curl -sS --fail-with-body --noproxy '*' --connect-to "localhost:8000:127.0.0.1:$PORT" "$@"; }
tessera() {
    if [ "$1" != serve ]; then command tessera "$@"; return; fi
    stop
    "$(type -P tessera)" "$@" --port "$PORT" &
    server=$!
    until curl http://localhost:8000/health >/dev/null 2>&1; do kill -0 "$server"; sleep 0.2; done
}
"""

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not (shutil.which("bash") and shutil.which("curl")), reason="needs bash and curl"),
]


def steps(page):
    """Each `sh` block with the `text` blocks after it. Installing is left to test_install.py."""
    found = []
    text = (ROOT / page).read_text(encoding="utf-8")
    for language, block in re.findall(r"^```(sh|text)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "sh":
            found.append((re.sub(r"(?m)^(make|pip|python3 -m venv|\.) .*\n", "", block), []))
        else:
            found[-1][1].append(block.strip())
    return found


def follow(steps, folder, **variables):
    """Run the steps in one shell, check that each prints what the page shows, and give their outputs."""
    environment = {name: value for name, value in os.environ.items() if name != "TESSERA_DATA"}
    environment |= {"PATH": f"{Path(TESSERA).parent}{os.pathsep}{os.environ['PATH']}", "PORT": str(free_port())}
    script = TERMINAL + "".join(f"{commands}\necho '{END}'\n" for commands, _ in steps)
    done = subprocess.run(
        ["bash", "-c", script], cwd=folder, env=environment | variables, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout[-3000:]
    outputs = done.stdout.split(END)[:-1]
    for (_, shown), output in zip(steps, outputs, strict=True):
        assert [text for text in shown if text not in output] == [], output
    return outputs


def visit(path):
    return f"curl -H 'Accept: text/html' http://localhost:8000{path}"


def test_an_analyst_gets_from_a_question_to_a_saved_meta_collection(tmp_path):
    follow(steps("docs/analysts.md"), tmp_path, TESSERA_MEANING="false")
    labels = column(Catalog(tmp_path / "sample"), 'SELECT ?l { [] tsr:view "shared-subjects" ; rdfs:label ?l }')
    assert set(labels) >= {"doctor", "master"}


@pytest.mark.long
def test_the_analysts_answers_are_the_same_with_the_model(tmp_path):
    follow(steps("docs/analysts.md"), tmp_path)
    assert Catalog(tmp_path / "sample").snapshot().manifest.model


def test_a_librarian_gets_from_an_export_to_a_public_site(tmp_path):
    home = visit("/theses/"), ["The theses of Northmere University.", "Agriculture, forestry and fisheries"]
    follow([*steps("docs/tutorial.md"), home], tmp_path)
    catalog = Catalog(tmp_path / "tessera-data")
    advisors = column(catalog, "SELECT ?name { [] rel:ths/rdfs:label ?name }")
    assert advisors == ["Quarnby, Helen"] * 3 + ["Silva, José"] * 3 + ["Silva, João"]
    assert len(column(catalog, "SELECT ?number { [] tsr:callNumber ?number }")) == 7
    assert set(column(catalog, "SELECT ?name { [] dcterms:spatial/rdfs:label ?name }")) == {"Brazil", "Crete"}


def test_the_readme_gets_from_an_export_to_themes(tmp_path):
    export = next(step for step in steps("docs/tutorial.md") if step[0].startswith("cat > theses.csv"))
    follow([export, *steps("README.md"), (visit("/collections/themes/"), ["Irrigation", "Slavery"])], tmp_path)
    assert Catalog(tmp_path / "tessera-data").snapshot().manifest.model


def test_the_examples_for_a_running_demo_work(demo, tmp_path):
    port = free_port()
    with serving(demo, port=port) as url:
        real = {
            "works/ID": column(demo, "SELECT ?work { ?work a frbr:Work }")[0],
            "persons/ID": column(demo, "SELECT ?person { [] rel:ths ?person }")[0],
            "changes/12-5e0c41d7": httpx.get(url + "changes", trust_env=False).json()["last"]["id"].split("/", 3)[3],
        }
        examples = [
            (re.sub("|".join(real), lambda match: real[match[0]], commands), shown)
            for page in ("linked-data", "graphql", "sparql", "export")
            for commands, shown in steps(f"docs/{page}.md")
        ]
        outputs = follow(examples, tmp_path, PORT=str(port), TESSERA_DATA=str(demo.directory))
    assert [output for output in outputs if '"errors"' in output or "<error " in output] == []
