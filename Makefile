PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
LOWEST := build/lowest
LAYERS := schema etl engine app

.PHONY: install demo ui test test-thorough test-lowest lint typing-links bench reference validation surface

install: $(INSTALLED)

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet $(PIP_FLAGS) --editable ".[dev]"
	touch $@

demo: install
	$(BIN)/gridward --workspace demo demo

ui: install
	$(BIN)/gridward --workspace demo ui

test: install
	$(BIN)/pytest --numprocesses auto --dist worksteal

test-thorough: install
	$(BIN)/pytest -m thorough

# The floors in pyproject.toml, in an environment of their own. The test tools are the newest.
test-lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python -m pip install --quiet uv build hypothesis playwright pytest pytest-xdist
	$(LOWEST)/bin/uv pip install --python $(LOWEST) --system-certs --upgrade \
		--resolution lowest-direct --editable ".[cluster,oidc]"
	$(LOWEST)/bin/pytest --numprocesses auto --dist worksteal $(ONLY)

lint: install typing-links
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy $(LAYERS:%=--package gridward.%)
	$(BIN)/lint-imports

# mypy and editors cannot follow the folder mapping in pyproject.toml.
typing-links:
	mkdir -p build/typing/gridward
	for layer in $(LAYERS); do ln -sfn ../../../$$layer build/typing/gridward/$$layer; done

bench: install
	$(BIN)/python -m tests.benchmarks $(ONLY)

validation: install
	$(BIN)/python -m tests.docs.validation

reference: install
	$(BIN)/python -m tests.docs.reference

surface: install
	$(BIN)/python -m tests.public.surface
