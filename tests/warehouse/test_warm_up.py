import subprocess
from types import SimpleNamespace

import pytest

import dbt_tbcast
from tbcast.warehouse import warm_up


@pytest.mark.parametrize(
    ("project", "has_package", "command", "is_warmed"),
    [
        ("tbcast", False, "build", True),
        ("host", True, "run", True),
        ("host", False, "build", False),
        ("tbcast", False, "compile", False),
    ],
)
def test_only_a_build_that_uses_tbcast_warms_up(
    monkeypatch, tmp_path, project, has_package, command, is_warmed
):
    calls, flags = [], SimpleNamespace(PROJECT_DIR=tmp_path, WHICH=command)
    if has_package:
        (tmp_path / "dbt_packages/tbcast").mkdir(parents=True)
    monkeypatch.setattr(dbt_tbcast, "get_flags", lambda: flags)
    monkeypatch.setattr(warm_up, "warm_up", lambda: calls.append(1))
    dbt_tbcast.plugins[0](project)
    assert bool(calls) == is_warmed


def test_no_process_starts_once_the_work_has_been_done(monkeypatch):
    for work, _ in warm_up._WORK:
        work()
    started = []
    monkeypatch.setattr(subprocess, "Popen", lambda command, **_: started.append(command))
    warm_up._compile_in_background()
    assert started == []


def test_a_process_that_cannot_start_does_not_stop_the_build(monkeypatch):
    tried = []

    def refuse(command, **_):
        tried.append(command)
        raise OSError("no more processes")

    monkeypatch.setattr(subprocess, "Popen", refuse)
    monkeypatch.setattr(warm_up, "usable_cores", lambda: 2)
    monkeypatch.setattr(warm_up, "is_yet_to_be_cached", lambda _: True)
    warm_up._compile_in_background()
    assert len(tried) == len(warm_up._WORK)
