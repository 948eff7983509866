# Each target sets up what it needs, so any of them works on a fresh clone.

BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

# The tests start labmpe many times, and without bytecode each start would compile it again.
unexport PYTHONDONTWRITEBYTECODE

# These tests use no database.
WITHOUT_DATABASE := tests/documents tests/examples tests/exposure tests/messages tests/tabular

.PHONY: run test test-quick test-postgresql test-lowest lint bench

run: .venv/installed
	@scripts/system-packages run
	@$(BIN)/labmpe serve $(ARGS)

test: .venv/installed-dev
	@scripts/system-packages run test
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

# The calculation, the table reader and the review workflow, with no browser or server.
test-quick: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 \
		tests/exposure tests/tabular tests/reports/test_review.py tests/reports/test_independent_review.py $(ARGS)

# Tests marked "processes" cover both databases in `make test` already. Firefox's tests are about the browser alone.
test-postgresql: .venv/installed-dev
	@scripts/system-packages run test postgresql
	$(BIN)/python -m tests.postgresql $(MAKE) test \
		ARGS='-m "not processes" $(addprefix --ignore=,$(WITHOUT_DATABASE) tests/browser/test_firefox.py) $(ARGS)'

test-lowest: .venv/installed-dev
	@scripts/system-packages run
	$(BIN)/pytest tests/operations/lowest_versions.py $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-dev
	@scripts/system-packages run test
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/pip:
	@scripts/make-venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing labmpe and its dependencies into .venv"
	@$(INSTALL) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing labmpe and its development tools into .venv"
	@$(INSTALL) --editable '.[dev]'
	@touch .venv/installed $@
