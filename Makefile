PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt
SQL := dbt_project

# INPUT reaches the shell as a variable, so that any folder name is safe.
export INPUT
VARS := import json, os; print(json.dumps({"tbcast_input_dir": os.environ.get("INPUT") or None}))

.PHONY: build test lint format peers

build: .venv/installed
	$(BIN)/dbt build --vars "$$($(BIN)/python -c '$(VARS)')"

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	TBCAST_WAREHOUSE=:memory: $(BIN)/sqlfluff lint --processes 2 $(SQL)
	$(BIN)/sqlfluff lint --templater raw python_models

format: .venv/installed-dev
	$(BIN)/ruff format
	$(BIN)/ruff check --fix
	TBCAST_WAREHOUSE=:memory: $(BIN)/sqlfluff fix --rules layout $(SQL)
	$(BIN)/sqlfluff fix --rules layout --templater raw python_models

# It needs Debian's r-cran-gnm and r-cran-forecast.
peers: .venv/installed
	$(PYTHON) -m venv .venv/peers
	.venv/peers/bin/python -m pip install --quiet pystmomo statsforecast
	$(BIN)/python benchmarks/against_peers.py

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(INSTALL) --editable '.[dev]'
	touch $@
