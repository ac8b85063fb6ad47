import os
from functools import partial
from pathlib import Path

import pytest

from dbt_runs import ROOT, run_dbt
from replay import Project, Replay


@pytest.fixture(scope="session")
def shared() -> Path:
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop("the real data and reference results are not at ../shared")
    return folder


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """A real dbt build of the simulated example, on several threads."""
    build = run_dbt(tmp_path_factory.mktemp("example"), "build", "--threads", "4", draws=300)
    assert build.succeeded, build.output
    return build


@pytest.fixture(scope="session")
def project(example):
    return Project(example)


@pytest.fixture
def replay(project):
    return partial(Replay, project)


@pytest.fixture(scope="session")
def taiwan(shared, tmp_path_factory):
    folder = shared / "data/taiwan"
    build = run_dbt(tmp_path_factory.mktemp("taiwan"), "build", input_dir=str(folder))
    assert build.succeeded, build.output
    return build
