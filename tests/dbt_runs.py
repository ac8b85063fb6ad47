"""Run the real dbt, with everything that it writes in one folder."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import duckdb

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent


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

    def mart(self, name):
        return self.query(f"select * from tbcast__{name} order by all")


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
    with start_dbt(folder, *arguments, **settings) as process:
        output = process.communicate()[0]
    return Build(folder, process.returncode == 0, output)


def start_dbt(folder, *arguments, project=ROOT, **settings):
    variables = {f"tbcast_{name}": value for name, value in settings.items()}
    paths = {
        "TBCAST_WAREHOUSE": folder / "tbcast.duckdb",
        "DBT_TARGET_PATH": folder / "target",
        "DBT_LOG_PATH": folder / "logs",
        "DBT_PROJECT_DIR": project,
        "DBT_PROFILES_DIR": project,
    }
    return subprocess.Popen(
        [BIN / "dbt", "--no-use-colors", *arguments, "--vars", json.dumps(variables)],
        cwd=folder,
        env=os.environ | {name: str(path) for name, path in paths.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
