import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"
_COLLECTED = pytest.StashKey[set]()

# Hundreds of processes are started, and each would otherwise compile the product again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# Tests run side by side, where OpenBLAS's threads would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def shared():
    """The folder of public corpora and schemas beside the checkout."""
    if not (SHARED / "corpora").is_dir():
        pytest.skip("the public test data in ../shared is absent")
    return SHARED


@pytest.fixture
def catalog(tmp_path):
    """An empty catalogue. `catalog.said` holds its progress lines."""
    from graphstore import Catalog

    said = []
    made = Catalog(tmp_path / "data", progress=said.append)
    made.said = said
    return made


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The bundled sample, at the default base IRI. Read only: to change it, take `demo_copy`."""
    from api.demo import load_sample
    from graphstore import Catalog

    made = Catalog(tmp_path_factory.mktemp("demo"))
    load_sample(made, "http://localhost:8000/")
    return made


@pytest.fixture
def demo_copy(demo, tmp_path):
    from graphstore import Catalog

    return Catalog(shutil.copytree(demo.directory, tmp_path / "demo"))


@pytest.fixture(scope="session")
def fsu(shared, tmp_path_factory):
    """Florida State's MODS records, read only. One copy is built for all the test processes."""
    from graphstore import Catalog

    root = tmp_path_factory.getbasetemp()
    made = Catalog(
        (root.parent if "PYTEST_XDIST_WORKER" in os.environ else root) / "fsu", settings={"lock_timeout": 600}
    )
    with made.writing(create=True) as build:
        empty = not build.ledger.revision
    if empty:
        made.ingest(shared / "corpora/fsu-etd/mods")
    return made


@pytest.fixture
def collected(pytestconfig):
    """The test files that this run found."""
    if pytestconfig.args_source != pytest.Config.ArgsSource.TESTPATHS:
        pytest.skip("only some test files were asked for")
    return pytestconfig.stash[_COLLECTED]


def pytest_pycollect_makemodule(module_path, parent):
    parent.config.stash.setdefault(_COLLECTED, set()).add(module_path)


def pytest_itemcollected(item):
    if {"fsu", "with_model"} & {*item.fixturenames}:
        item.add_marker("slow")


def pytest_make_parametrize_id(val, argname):
    """Archives hold the time of their making, and parallel workers must agree on every test's name."""
    return argname if isinstance(val, bytes) else None
