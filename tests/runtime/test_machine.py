"""The number of workers follows a container's limits, read from a copy of the system's files."""

import os

import pytest

from polargrass._runtime import core_count, machine, open_executor, run_jobs, worker_count

GB = 10**9
NEW, OLD = "0::/job/step\n", "4:memory:/job\n2:cpu,cpuacct:/job\n1:name=systemd:/\n"
OLD_CPU = {"cpu/job/cpu.cfs_period_us": 100_000}


@pytest.fixture
def limits(tmp_path, monkeypatch):
    monkeypatch.setattr(machine, "_ROOT", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(64), raising=False)
    monkeypatch.setattr(os, "sysconf", lambda name: 2**20)

    def write(membership, files, free=100 * GB):
        files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
        files |= {"proc/self/cgroup": membership, "proc/meminfo": f"MemAvailable: {free >> 10} kB"}
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n" if name != "proc/self/cgroup" else text)
        machine._quotas.cache_clear()

    yield write
    machine._quotas.cache_clear()


@pytest.mark.parametrize(
    ("membership", "files", "cores", "workers"),
    [
        ("", {}, 64, 64),
        (NEW, {"job/step/cpu.max": "max 100000", "job/step/memory.max": "max"}, 64, 64),
        (NEW, {"job/step/cpu.max": "250000 100000"}, 3, 3),
        (NEW, {"job/step/cpu.max": "800000 100000", "job/cpu.max": "200000 100000"}, 2, 2),
        (NEW, {"cpu.max": "5000 100000"}, 1, 1),
        (NEW, {"job/memory.max": 3 * GB, "job/memory.current": GB}, 64, 4),
        (NEW, {"memory.max": GB // 10}, 64, 1),
        (
            NEW,
            {"memory.max": 2 * GB, "memory.current": 2 * GB, "memory.stat": f"inactive_file {GB}"},
            64,
            2,
        ),
        (OLD, OLD_CPU | {"cpu/job/cpu.cfs_quota_us": -1}, 64, 64),
        (OLD, OLD_CPU | {"cpu/job/cpu.cfs_quota_us": 400_000}, 4, 4),
        (OLD, {"memory/memory.limit_in_bytes": 3 * GB}, 64, 6),
    ],
)
def test_limits_of_control_groups(limits, membership, files, cores, workers):
    limits(membership, files)
    assert (core_count(), worker_count()) == (cores, workers)


def process_id(item):
    return os.getpid()


def test_with_little_memory_the_jobs_run_in_this_process(limits):
    limits("", {}, free=GB // 2)
    with open_executor() as executor:
        assert {found for _, found in run_jobs(executor, process_id, range(5))} == {os.getpid()}
