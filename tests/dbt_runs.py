"""Run the real dbt, with everything that it writes in one folder."""

import json
import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import duckdb

from tbcast.commands._run_dbt import start_dbt_here

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent
# Each run is a process of its own, forked from one that has done the slow start.
_PROCESSES = multiprocessing.get_context("forkserver")
_PROCESSES.set_forkserver_preload(["tests.warm_dbt"])


@dataclass
class Build:
    folder: Path
    succeeded: bool
    output: str

    @property
    def warehouse(self):
        return self.folder / "tbcast.duckdb"

    def query(self, sql):
        with duckdb.connect(self.warehouse, read_only=True) as connection:
            return connection.sql(sql).df()

    def mart(self, name, schema="main"):
        return self.query(f"select * from {schema}.tbcast__{name} order by all")


def published_bytes(folder):
    return {path.name: path.read_bytes() for path in folder.glob("tbcast*")}


def commit_a_copy(folder):
    """Make a git repository of the project as it stands, uncommitted changes included."""
    listed = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listed, cwd=ROOT, text=True).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in ("init -b main", "add .", "commit --no-gpg-sign -m copy"):
        subprocess.run([*git, *command.split()], cwd=folder, check=True, capture_output=True)
    return folder


def run_dbt(folder, *arguments, **settings):
    process = start_dbt(folder, *arguments, **settings)
    process.join(timeout=600)
    if process.is_alive():
        process.kill()
        raise TimeoutError((folder / "output.txt").read_text())
    return Build(folder, process.exitcode == 0, (folder / "output.txt").read_text())


def start_dbt(folder, *arguments, project=ROOT, **settings):
    variables = {f"tbcast_{name}": value for name, value in settings.items()}
    paths = {
        "TBCAST_WAREHOUSE": "tbcast.duckdb",
        "DBT_TARGET_PATH": folder / "target",
        "DBT_LOG_PATH": folder / "logs",
        "DBT_PROJECT_DIR": project,
        "DBT_PROFILES_DIR": project,
    }
    environment = os.environ | {name: str(path) for name, path in paths.items()}
    command = ["--no-use-colors", *arguments, *["--vars", json.dumps(variables)] * bool(variables)]
    process = _PROCESSES.Process(target=_dbt, args=(command, folder, environment))
    process.start()
    return process


def _dbt(command, folder, environment):
    os.chdir(folder)
    os.environ.clear()  # of what the first caller had set when the server started
    os.environ.update(environment)
    tempfile.tempdir, sys.argv = None, ["dbt", *command]
    with open("output.txt", "w") as output:
        for stream in (1, 2):
            os.dup2(output.fileno(), stream)
    start_dbt_here()
