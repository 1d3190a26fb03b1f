from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of public corpora and schemas beside the checkout."""
    if not (SHARED / "corpora").is_dir():
        pytest.skip("the public test data in ../shared is absent")
    return SHARED
