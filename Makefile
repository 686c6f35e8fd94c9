PYTHON ?= python3
WORKERS ?= 2
BIN := .venv/bin
QUICK_TESTS := tests/model tests/test_interface.py tests/solvers/test_against_brute_force.py tests/teaching

.PHONY: run test quick check bench

run: .venv/.app
	$(BIN)/rmwis app

test: .venv/.dev
	$(BIN)/python -c "from rmwis.solvers.warmup import warm_up; warm_up()"
	$(BIN)/pytest -n $(WORKERS) --dist loadfile

quick: .venv/.dev
	$(BIN)/pytest -n $(WORKERS) --dist loadfile $(QUICK_TESTS)

check: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.app: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/pip install --quiet --no-compile --editable ".[$*]"
	touch $@ .venv/.app
