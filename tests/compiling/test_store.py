"""Each test works on a small copy of the package with two kernels of its own, and so with an empty store."""

import os
import shutil
import subprocess
import sys

import pytest

from rmwis.compiling import store
from rmwis.resources import IMPORT_ROOT

INNER = """
from rmwis.compiling.compiled import hot
from rmwis.constants import STEP

@hot
def inner(number):
    return number + STEP
"""
OUTER = """
from rmwis.compiling.compiled import hot
from rmwis.inner import inner

@hot
def outer(numbers):
    return inner(numbers[0]) + inner(10) + inner(len(numbers))
"""
PROGRAM = """
import numpy
from rmwis.outer import outer, inner
print(outer(numpy.array([100], numpy.int32)), len(inner.parts))
"""


@pytest.fixture
def package(tmp_path):
    copy = shutil.copytree(IMPORT_ROOT / "rmwis/model", tmp_path / "rmwis/model").parent
    shutil.copytree(IMPORT_ROOT / "rmwis/compiling", copy / "compiling", ignore=shutil.ignore_patterns("__pycache__"))
    for name, text in {"__init__": "", "constants": "STEP = 1", "inner": INNER, "outer": OUTER, "page": ""}.items():
        (copy / f"{name}.py").write_text(text)
    return copy


def run(package, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    environment |= {"PYTHONDONTWRITEBYTECODE": "1", **variables}
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM], cwd=package.parent, env=environment, capture_output=True, text=True, check=True
    )
    return *map(float, done.stdout.split()), done.stderr


def test_a_kernel_is_compiled_elsewhere_once_and_again_after_a_change_in_another_file(package):
    value, parts_translated_here, notices = run(package)
    assert (value, parts_translated_here, notices) == (114, 0, "")
    (folder,) = package.glob("__pycache__/rmwis-*/*")
    assert len(list(folder.glob("part-inner*.nbc"))) == 1

    (package / "constants.py").write_text("STEP = 2")
    assert run(package)[0] == 117
    assert not folder.exists()


def test_the_store_is_keyed_on_kernels_and_their_imports_alone(package):
    assert {"inner", "outer", "constants", "compiling/compiled"} <= store.compiled_sources(package).keys()
    assert "page" not in store.compiled_sources(package)


@pytest.mark.skipif(sys.platform == "win32", reason="The user's cache folder does not follow HOME.")
def test_without_a_writable_folder_it_works_and_says_so(package):
    (no_folder := package / "__pycache__").write_text("")
    value, _, notices = run(package, **dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(no_folder)))
    assert value == 114
    assert notices.count("will compile again each time") == 1
