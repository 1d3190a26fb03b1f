"""Installed outside the checkout, and run from a folder whose own modules have our packages' names."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import httpx
import pytest

from tests.support import free_port, running, write_csv

ROOT = Path(__file__).parents[1]
PIP = ["-m", "pip", "install", "--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def wheel(tmp_path):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
    return next(tmp_path.glob("*.whl"))


def git_url(_):
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.slow
@pytest.mark.parametrize("origin", [wheel, pytest.param(git_url, marks=pytest.mark.long)])
def test_demo_and_ingest_work_when_installed(tmp_path, origin):
    # The dependencies are borrowed from this environment, by a path that does not bring in its own Tessera.
    venv.create(tmp_path / "env", symlinks=True)
    python, command = tmp_path / "env/bin/python", tmp_path / "env/bin/tessera"
    packages = next((tmp_path / "env").glob("lib/*/site-packages"))
    (packages / "borrowed.pth").write_text("\n".join(path for path in sys.path if path.endswith("site-packages")))
    run(python, *PIP, origin(tmp_path), cwd=tmp_path)
    assert run(python, "-P", "-c", "import graphstore; print(graphstore.__file__)", cwd=tmp_path).startswith(
        str(packages)
    )

    folder = tmp_path / "folder"
    folder.mkdir()
    for name in ("api", "graphstore", "mappings", "ontology"):
        (folder / f"{name}.py").write_text("raise SystemExit('the wrong module')")
    options = {"cwd": folder, "env": {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "TESSERA_DATA")}}
    write_csv(folder / "a.csv", {"id": "1", "title": "Frost in Crete"})
    assert run(command, "ingest", "a.csv", **options).startswith("1 read: 1 added")
    assert run(command, "query", "ASK { ?w dcterms:spatial [] }", **options) == "true\n"
    port = free_port()
    with (
        running([command, "demo", "--port", str(port)], port, **options) as url,
        httpx.Client(trust_env=False) as client,
    ):
        assert "constructed" in client.get(url, headers={"Accept": "text/html"}).text
        assert (
            client.post(url + "graphql", json={"query": "{ works { totalCount } }"}).json()["data"]["works"][
                "totalCount"
            ]
            > 50
        )
        assert "true" in client.get(url + "sparql", params={"query": "ASK { ?w a frbr:Work }"}).text
