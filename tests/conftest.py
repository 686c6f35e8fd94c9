import os
import sys

import pytest
from hypothesis import HealthCheck, settings

from rmwis.cli import main

os.environ.setdefault("RMWIS_WARM_UP", "0")

settings.register_profile(
    "seeded", max_examples=40, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", max_examples=2000, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """`command("info graph.json")` runs rmwis in an empty folder, and gives its exit code, stdout and stderr."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "_exit", sys.exit)  # a HiGHS thread of an earlier test must not end the test process

    def run(line):
        monkeypatch.setattr(sys, "argv", ["rmwis", *line.split()])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    return run
