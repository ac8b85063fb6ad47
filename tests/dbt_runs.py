"""Run the real dbt, with everything that it writes in one folder."""

import json
import os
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


def run_dbt(folder, *arguments, project=ROOT, **settings):
    variables = {f"tbcast_{name}": value for name, value in settings.items()}
    paths = {
        "TBCAST_WAREHOUSE": folder / "tbcast.duckdb",
        "DBT_TARGET_PATH": folder / "target",
        "DBT_LOG_PATH": folder / "logs",
        "DBT_PROJECT_DIR": project,
        "DBT_PROFILES_DIR": project,
    }
    done = subprocess.run(
        [BIN / "dbt", "--no-use-colors", *arguments, "--vars", json.dumps(variables)],
        cwd=folder,
        env=os.environ | {name: str(path) for name, path in paths.items()},
        capture_output=True,
        text=True,
    )
    return Build(folder, done.returncode == 0, done.stdout + done.stderr)
