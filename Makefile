PYTHON ?= python3
VENV ?= .venv
export PATH := $(abspath $(VENV))/bin:$(PATH)
# uv installs no bytecode, and without it every import takes seconds.
unexport PYTHONDONTWRITEBYTECODE

DEV := $(PYTHON) dev.py --venv $(VENV)

.PHONY: setup demo test lab lint format docs bench notebooks

demo test lab:  ## The tasks of dev.py; ARGS are passed on
	$(DEV) $@ $(ARGS)

setup:
	$(DEV) setup

lint: setup  ## Linters and type checkers
	$(VENV)/bin/ruff check . && $(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports
	cd js && npm run --silent check

docs: setup  ## Build the manual into site/
	$(VENV)/bin/mkdocs build --strict

notebooks: setup  ## Run the tutorials and store their pictures
	$(VENV)/bin/python notebooks/refresh.py $(ARGS)

# The peers, one of them GPL, get an environment of their own.
bench: setup  ## Run the benchmarks; ARGS=--quick leaves out the slow peer
	$(VENV)/bin/uv venv --quiet --allow-existing --python $(VENV)/bin/python .venv-bench
	$(VENV)/bin/uv pip install --quiet --python .venv-bench/bin/python --editable ".[excel,graphs,parquet]" --group bench
	PYTHONPATH=tests .venv-bench/bin/python benchmarks/run.py $(ARGS)

format: setup
	$(VENV)/bin/ruff check --fix-only . && $(VENV)/bin/ruff format .
	$(VENV)/bin/python tests/support/refusals.py
	cd js && npm run --silent format
