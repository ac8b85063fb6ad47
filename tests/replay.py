"""Run the project's models on other inputs, without the seconds that dbt takes to start.

The SQL is what dbt compiled for the example, and the Python models are the project's own files.
"""

import json
import runpy
import shutil

import duckdb

from dbt_runs import ROOT


class BuildStoppedError(Exception):
    pass


class Project:
    def __init__(self, build):
        manifest = json.loads((build.folder / "target/manifest.json").read_text())
        self.nodes = {node["name"]: node for node in manifest["nodes"].values()}
        self.names = {key: node["name"] for key, node in manifest["nodes"].items()}
        self.warehouse = shutil.copy(build.warehouse, build.folder / "replayed.duckdb")


class Replay:
    def __init__(self, project, folder, **settings):
        self.project, self.built = project, set()
        self.connection = duckdb.connect(":memory:")
        self.connection.execute(
            f"""attach ':memory:' as tbcast; create schema tbcast.main_tbcast_work;
            set variable tbcast_relations = '{{}}';
            attach '{project.warehouse}' as example (read_only)"""
        )
        self.change(input_dir=folder and str(folder), is_simulated=not folder, **settings)

    def change(self, **settings):
        """Change settings, and forget what was built, as a new run of dbt would."""
        relation = self.build("stg_tbcast__settings")
        for name, value in settings.items():
            self.connection.execute(f"update {relation} set {name} = ?", [value])
        self.built = {"stg_tbcast__settings"}
        return self

    def ref(self, name):
        return self.connection.sql(f"select * from {self.build(name)}")

    def build(self, name):
        node = self.project.nodes[name]
        relation = node["relation_name"]
        if name in self.built:
            return relation
        for parent in node["depends_on"].get("nodes", []):
            self.build(self.project.names[parent])
        if node["resource_type"] == "seed":
            rows = self.connection.sql(f"from example.{node['schema']}.{name}")
        elif node["language"] == "python":
            self.this = relation
            model = runpy.run_path(ROOT / node["original_file_path"])["model"]
            rows = model(self, self.connection)
        else:
            rows = self.connection.sql(node["compiled_code"])
        self.connection.register("new_rows", rows)
        self.connection.execute(f"create or replace table {relation} as from new_rows")
        if name.endswith("__errors"):
            messages = self.connection.sql(f"select message from {relation} order by origin")
            if messages := [message for (message,) in messages.fetchall()]:
                raise BuildStoppedError("\n".join(messages))
        self.built.add(name)
        return relation

    def table(self, name):
        return self.ref(name).order("all").df()

    def mart(self, name):
        return self.table(f"tbcast__{name}")

    def findings(self, check):
        """Give the details of one kind of finding on the inputs, with no model fitted."""
        return list(self.table("int_tbcast__findings").query("check_name == @check").detail)

    def failed_data_tests(self):
        failed = []
        for name, node in self.project.nodes.items():
            if node["resource_type"] == "test":
                for parent in node["depends_on"]["nodes"]:
                    self.build(self.project.names[parent])
                if self.connection.sql(node["compiled_code"]).fetchall():
                    failed.append(name)
        return failed
