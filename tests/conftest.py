import gc
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from tests.support.libreoffice import LibreOffice

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The many quick tests go last, so that parallel workers finish together."""
    items.sort(key=lambda item: item.nodeid.startswith(("tests/calc/", "tests/formula/", "tests/grid/")))


def pytest_collection_finish():
    """The tests share large workbooks, which the garbage collector would otherwise walk again and again."""
    gc.freeze()
    gc.set_threshold(100_000, 20, 100)


def find_program(title, *names):
    """A program's path. Without it a test skips on a user's machine and fails in CI."""
    for name in names:
        if path := shutil.which(name):
            return path
    if os.environ.get("CI"):
        pytest.fail(f"{title} must be installed in CI")
    pytest.skip(f"{title} is not installed")


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    program = find_program("LibreOffice", "soffice", "libreoffice", r"C:\Program Files\LibreOffice\program\soffice.exe")
    return LibreOffice(program, tmp_path_factory.mktemp("libreoffice"))


@pytest.fixture(scope="session")
def chromium():
    return find_program("Chromium", "chromium", "chromium-browser", "google-chrome")
