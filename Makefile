PYTHON ?= python3
VENV ?= .venv
export PATH := $(abspath $(VENV))/bin:$(PATH)
# uv installs no bytecode, and without it every import takes seconds.
unexport PYTHONDONTWRITEBYTECODE

BUNDLE := src/ranktiers/_view/static/explorer.js
READY := $(VENV)/ready $(BUNDLE)

.PHONY: demo test lab lint format docs bench notebooks

demo: $(READY)  ## Rank the bundled data and write demo.html
	$(VENV)/bin/python examples/demo.py

# Two workers that each start a BLAS thread for every core spend their time waiting for each other.
test: $(READY)  ## Run all but the slow tests; ARGS go to pytest, and "-m ''" adds those
	OPENBLAS_NUM_THREADS=1 $(VENV)/bin/python -m pytest -n 2 --dist loadfile -m "not slow" $(ARGS)

lab: $(READY)  ## Open the tutorials
	$(VENV)/bin/jupyter lab notebooks

lint: $(READY)  ## Linters and type checkers
	$(VENV)/bin/ruff check . && $(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports
	cd js && npm run --silent check

docs: $(READY)  ## Build the manual into site/
	$(VENV)/bin/mkdocs build --strict

notebooks: $(READY)  ## Run the tutorials and store their pictures
	$(VENV)/bin/python notebooks/refresh.py $(ARGS)

# The peers, one of them GPL, get an environment of their own.
bench: $(READY)  ## Run the benchmarks; ARGS=--quick leaves out the slow peer
	$(VENV)/bin/uv venv --quiet --allow-existing --python $(VENV)/bin/python .venv-bench
	$(VENV)/bin/uv pip install --quiet --python .venv-bench/bin/python --editable ".[excel,parquet]" --group bench
	PYTHONPATH=tests .venv-bench/bin/python benchmarks/run.py $(ARGS)

format: $(READY)
	$(VENV)/bin/ruff check --fix-only . && $(VENV)/bin/ruff format .
	cd js && npm run --silent format

$(VENV)/ready: pyproject.toml
	test -x $(VENV)/bin/uv || ($(PYTHON) -m venv $(VENV) && $(VENV)/bin/pip install --quiet uv)
	$(VENV)/bin/uv pip install --quiet --python $(VENV)/bin/python \
		--editable ".[lab,dask,excel,parquet,graphs]" --group dev $(INSTALL)
	touch $@

js/node_modules/ready: js/package-lock.json | $(VENV)/ready
	cd js && npm ci --no-audit --no-fund
	touch $@

$(BUNDLE): js/node_modules/ready $(shell find js/src -type f)
	cd js && npm run --silent build
