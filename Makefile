PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
LAYERS := schema etl engine app

.PHONY: install demo ui test test-thorough lint typing-links bench dictionary validation surface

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

dictionary: install
	$(BIN)/python -m tests.docs.dictionary

surface: install
	$(BIN)/python -m tests.public.surface
