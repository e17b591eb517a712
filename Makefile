PYTHON ?= python3
BIN = .venv/bin

.PHONY: demo test quick lint generated docs test-windows test-arm test-pythons test-slurm

demo: .venv/installed
	$(BIN)/graphenc solve coloring examples/graphs/queen6.col

test: .venv/dev-installed
	$(BIN)/python -m pytest -n auto --dist worksteal -q -m "not slow"

quick: .venv/dev-installed
	$(BIN)/python -m pytest -n auto -q -m "quick and not slow"

test-windows test-arm test-pythons test-slurm: .venv/dev-installed
	tools/platforms/$(@:test-%=%)

docs: .venv/dev-installed
	rm -rf build/pages
	mkdir -p build/pages
	tar -c README.md CONTRIBUTING.md CITATION.cff benchmarks/README.md docs examples | tar -x -C build/pages
	$(BIN)/mkdocs build

generated: .venv/dev-installed
	$(BIN)/python tools/generate.py

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --follow-imports silent --cache-dir .mypy_cache/win32 graphenc/system/windows.py
	$(BIN)/lint-imports

# pip would spend a minute byte-compiling modules that are never imported.
.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q --no-compile -e .
	touch $@

.venv/dev-installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q --no-compile -e ".[dev]"
	touch .venv/installed $@
