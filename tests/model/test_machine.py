import math

import pytest

from rmwis.model import machine


def container(folder, membership, files):
    for name, text in {"membership": membership, **files}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder, folder / "membership"


@pytest.fixture(autouse=True)
def large_host(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(16), raising=False)
    for name in ("RMWIS_CORES", "RMWIS_MEMORY_MB"):
        monkeypatch.delenv(name, raising=False)


@pytest.mark.parametrize(
    ("membership", "files", "cores", "megabytes"),
    [
        ("0::/", {"cpu.max": "150000 100000", "memory.max": "690000000"}, 2, 690),
        ("0::/a/b", {"a/cpu.max": "8000 100000", "a/b/cpu.max": "max 100000", "a/b/memory.max": "max"}, 1, math.inf),
        (
            "4:cpu,cpuacct:/x\n3:memory:/x",
            {"cpu/cpu.cfs_quota_us": "300", "cpu/cpu.cfs_period_us": "100", "memory/memory.limit_in_bytes": "2000000"},
            3,
            2,
        ),
        ("4:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 16, math.inf),
        ("", {}, 16, math.inf),
    ],
)
def test_a_containers_limits_count_and_not_its_hosts(tmp_path, membership, files, cores, megabytes):
    places = container(tmp_path, membership, files)
    assert (machine.usable_cores(*places), machine.usable_megabytes(*places)) == (cores, megabytes)


def test_settings_overrule_the_limits(tmp_path, monkeypatch):
    places = container(tmp_path, "0::/", {"cpu.max": "1 1", "memory.max": "1000000"})
    monkeypatch.setenv("RMWIS_CORES", "5")
    monkeypatch.setenv("RMWIS_MEMORY_MB", "900")
    assert (machine.usable_cores(*places), machine.usable_megabytes(*places)) == (5, 900)
    monkeypatch.setenv("RMWIS_CORES", "many")
    with pytest.raises(ValueError, match="RMWIS_CORES"):
        machine.usable_cores(*places)
