PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
# Tests often wait for a server or a browser, so even two cores keep four of them busy.
PYTEST := $(BIN)/pytest -n 4
# The tests start hundreds of processes, and each would compile every module again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-corpora test-long lint test-tools benchmark

demo: .venv/installed
	$(BIN)/tessera demo --port $(PORT)

test: .venv/installed-dev
	$(PYTEST) --dist loadfile --no-loadscope-reorder -m 'not slow and not long'

# The slow tests: whole corpora and answer keys, the language model, browsers, servers, installs and killed processes.
test-corpora: .venv/installed-dev
	$(PYTEST) --dist worksteal -m 'slow and not long'

# What would take CI past half an hour, such as following every number on the demo. Run it before a release.
test-long: .venv/installed-dev
	$(PYTEST) --dist worksteal -m long

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# What the browser tests and the GraphQL audit take from npm. Without it they skip.
test-tools:
	npm install --prefix tests/node --no-audit --no-fund --no-package-lock --ignore-scripts

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Tessera needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[meaning]'
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev,meaning]'
	touch $@ .venv/installed
