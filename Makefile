# Everything is installed into .venv, so nothing outside this folder changes.
# The first of these that is new enough makes it. `make PYTHON=PATH` names another.
PYTHON ?= python3 python3.13 python3.12 python3.11 python3.14 python \
	$(wildcard $(or $(PYENV_ROOT),$(HOME)/.pyenv)/versions/3.*/bin/python3)
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses auto --dist worksteal
NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))' >/dev/null 2>&1
# Empty, unless .venv is missing, half made or of an old Python.
ENVIRONMENT := $(shell test -x $(BIN)/pip && $(BIN)/python $(NEW_ENOUGH) || echo environment)

.PHONY: demo test test-thorough lint docs benchmarks environment

demo: .venv/installed
	$(BIN)/polar-automata run --message 10 --erase 2,3,6
	$(BIN)/polar-automata verify
	@echo; echo "Next: $(BIN)/polar-automata serve"

# `make test TESTS=` runs the thorough tests too.
TESTS ?= -m "not thorough"
test: .venv/installed-dev
	$(PYTEST) $(TESTS)

test-thorough: .venv/installed-dev
	$(PYTEST) -m thorough

lint: .venv/installed-dev node_modules
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	npx --no-install eslint .

docs: .venv/installed-docs
	$(BIN)/mkdocs build
	@echo "Open site/index.html"

benchmarks: .venv/installed-dev
	$(BIN)/python -m benchmarks

environment:
	@$(BIN)/python $(NEW_ENOUGH) && $(BIN)/python -m ensurepip --default-pip >/dev/null 2>&1 \
	  && test -x $(BIN)/pip && exit; \
	for python in $(PYTHON); do \
	  "$$python" $(NEW_ENOUGH) || continue; \
	  echo "Making .venv with $$("$$python" --version)"; \
	  "$$python" -m venv --clear .venv && exit; \
	  rm -rf .venv; failed=$$python; \
	done; \
	if test -n "$$failed"; then \
	  echo "error: $$failed cannot make an environment; on Debian or Ubuntu, install python3-venv"; \
	else \
	  echo "error: polar-automata needs Python 3.11 or newer; install one, or name it: make PYTHON=/path/to/python"; \
	fi >&2; exit 1

.venv/installed: pyproject.toml $(ENVIRONMENT)
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/installed-dev: pyproject.toml $(ENVIRONMENT)
	$(BIN)/pip install --quiet --editable '.[dev]'
	@touch $@

.venv/installed-docs: pyproject.toml $(ENVIRONMENT)
	$(BIN)/pip install --quiet --editable '.[docs]'
	@touch $@

node_modules: package.json
	npm install --no-package-lock --no-audit --no-fund
	@touch $@
