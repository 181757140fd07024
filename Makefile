# Everything is installed into .venv on first use.
ifeq ($(OS),Windows_NT)
PYTHON ?= python
BIN := .venv/Scripts
else
PYTHON ?= python3
BIN := .venv/bin
endif
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
SCRIPTS := $(wildcard horarios_sat/app/static/*.js)

.PHONY: demo test lint lint-js bench messages

demo: .venv/base
	$(BIN)/horarios-sat examples/departamento.hor .venv/demo.sol
	$(BIN)/horarios-sat show examples/departamento.hor .venv/demo.sol --by grupo
	$(BIN)/horarios-sat check examples/departamento.hor .venv/demo.sol

test: .venv/with-test
	$(BIN)/python -m pytest -n auto --dist worksteal

lint: .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

# Needs Node.js. The scripts ship as they are: their types are in comments, and nothing is built.
lint-js: .venv/js
	.venv/js/node_modules/.bin/tsc --noEmit --allowJs --checkJs --strict --target es2022 \
		--module es2022 --lib es2022,dom,dom.iterable $(SCRIPTS)
	.venv/js/node_modules/.bin/biome check --error-on-warnings --indent-style=space --line-width=100 \
		$(ARGS) $(SCRIPTS)

# Adds the source's new messages to the catalogue, and compiles it. Translate them and run it again.
messages: .venv/with-test
	$(BIN)/pybabel -q extract horarios_sat -o .venv/messages.pot --no-location --sort-output \
		--no-default-keywords -k tr -k marked -k plural:1,2 -k forms:1,2
	$(BIN)/pybabel -q update -i .venv/messages.pot -d horarios_sat/locale -D horarios_sat \
		--no-fuzzy-matching --ignore-obsolete --ignore-pot-creation-date --width 100
	$(BIN)/pybabel -q compile -d horarios_sat/locale -D horarios_sat
	$(BIN)/pybabel -q compile -d horarios_sat/locale -D plain

# make bench ARGS="FILES OR FOLDERS --time-limit 20 --plot cost.png"
bench: .venv/with-bench
	$(BIN)/python -m compileall -q horarios_sat benchmarks
	$(BIN)/python -m benchmarks $(ARGS)

.venv/base: pyproject.toml
	$(PYTHON) -m venv .venv
	$(PIP) --editable .
	@echo > $@

.venv/js: .venv/base
	npm install --silent --no-package-lock --prefix $@ typescript@5.9 @biomejs/biome@2.6

.venv/with-%: .venv/base
	$(PIP) --editable ".[$*]"
	@echo > $@
