"""Each test works on a small copy of the package with two kernels of its own, and so with an empty store."""

import os
import shutil
import subprocess
import sys

import pytest

from rmwis.compiling import store
from rmwis.compiling.sources import compiled_sources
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
print(outer(numpy.array([100], numpy.int32)), len(getattr(inner, "parts", ())))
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


@pytest.mark.skipif(not store.is_accelerated(), reason="Plain Numba compiles in the process that asks.")
def test_a_kernel_is_compiled_elsewhere_once_and_again_after_a_change_in_another_file(package):
    value, parts_translated_here, notices = run(package)
    assert (value, parts_translated_here, notices) == (114, 0, "")
    (folder,) = package.glob("__pycache__/rmwis-*/*")
    assert len(list(folder.glob("*.part"))) == 2  # one for each kernel, whatever its arguments
    assert max(len(path.name) for path in folder.iterdir()) < 32

    (package / "constants.py").write_text("STEP = 2")
    assert run(package)[0] == 117
    assert not folder.exists()


def test_the_store_is_keyed_on_kernels_and_their_imports_alone(package):
    assert {"inner", "outer", "constants", "compiling.compiled"} <= compiled_sources(package).texts.keys()
    assert "page" not in compiled_sources(package).texts


@pytest.mark.parametrize(
    "start",
    [
        "from rmwis.compiling.compiled import hot\n@hot  # a comment",
        "from .compiling.compiled import hot as fast\n@fast",
        "from rmwis.compiling import compiled\n@compiled.inlined",
    ],
)
def test_a_kernel_is_found_however_it_is_written(package, start):
    (package / "page.py").write_text(f"{start}\ndef new(number):\n    return number\n")
    assert "def new" in compiled_sources(package).texts["page"]


@pytest.mark.parametrize("plain", ["0", "1"])
def test_damaged_files_are_compiled_again(package, plain):
    run(package, RMWIS_PLAIN_NUMBA=plain)
    files = [path for path in package.glob("__pycache__/**/*.*") if path.suffix in (".whole", ".part", ".nbc")]
    assert len(files) > 2
    for number, path in enumerate(sorted(files, key=lambda path: path.suffix, reverse=True)):
        content = path.read_bytes()
        path.write_bytes([content[:-900] + bytes(800) + content[-100:], content[:-40], b""][number % 3])
    assert run(package, RMWIS_PLAIN_NUMBA=plain)[0] == 114


def test_plain_numba_runs_no_stale_code(package):
    assert run(package, RMWIS_PLAIN_NUMBA="1")[0] == 114
    (package / "constants.py").write_text("STEP = 2")
    assert run(package, RMWIS_PLAIN_NUMBA="1")[0] == 117


@pytest.mark.skipif(sys.platform == "win32", reason="The user's cache folder does not follow HOME.")
def test_without_a_writable_folder_it_works_and_says_so(package):
    (no_folder := package / "__pycache__").write_text("")
    value, _, notices = run(package, **dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(no_folder)))
    assert value == 114
    assert notices.count("will compile again each time") == 1
