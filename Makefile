PYTHON ?= python3
BIN := .venv/bin
PIP := -m pip install --quiet --disable-pip-version-check
TORCH := $(shell grep ^torch== requirements.lock)
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: install run test lint docs cluster peers lock

install: .venv/installed  ## Make .venv with the program and the tools to test it

run: install  ## Run the DVC pipeline, and print the next day's prices
	$(BIN)/heatprice params plant=town
	$(BIN)/dvc repro
	@$(BIN)/heatprice stage show

test: install
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses 2 --dist worksteal --quiet

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/docs-installed  ## Build the manual in build/site. A broken link or a failing example is an error
	$(BIN)/mkdocs build

cluster: .venv-cluster/installed  ## Sweep on a local Ray cluster, logged to MLflow on PostgreSQL
	PATH="$(CURDIR)/.venv-cluster/bin:$$PATH" pipelines/cluster/sweep.sh

peers: .venv-peers/installed  ## Make .venv-peers with the libraries that the benchmarks compare against

lock:  ## Pin what a fresh install gives today
	$(PYTHON) -m venv --clear build/lock
	build/lock/bin/python $(PIP) $(TORCH) --editable '.[dev,docs]'
	build/lock/bin/python -m pip freeze --exclude-editable | grep -Ev '^(nvidia|cuda|triton)' | sed 's/+cpu$$//' > requirements.lock

# torch goes first and alone, so that a CPU build that is already there is kept.
.venv/installed: pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv
	$(BIN)/python $(PIP) $(TORCH)
	$(BIN)/python $(PIP) --constraint requirements.lock --editable '.[dev]'
	$(BIN)/python -m compileall -q src
	touch $@

.venv/docs-installed: .venv/installed
	$(BIN)/python $(PIP) --constraint requirements.lock --editable '.[docs]'
	touch $@

# Hydra's Ray launcher needs older cloudpickle and joblib than the lock has.
.venv-cluster/installed: pyproject.toml
	$(PYTHON) -m venv .venv-cluster
	.venv-cluster/bin/python $(PIP) $(TORCH)
	.venv-cluster/bin/python $(PIP) --editable '.[ray,postgres]'
	touch $@

.venv-peers/installed: benchmarks/peers.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python $(PIP) --requirement benchmarks/peers.txt
	touch $@
