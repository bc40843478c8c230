# Each target sets up what it needs in .venv, with the Python that .python-version names.
# Where that is missing, the demo makes do with python3.
SERIES := $(shell cat .python-version)
PYTHON ?= $(if $(shell command -v python$(SERIES)),python$(SERIES),python3)
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint clean

demo: $(VENV)/.device
	$(BIN)/zipsort demo

test: $(VENV)/.everything
	$(BIN)/python -m pytest $(PYTEST_ARGS)

lint: $(VENV)/.everything
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

clean:
	rm -rf $(VENV) build dist .mypy_cache .pytest_cache .ruff_cache

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "$(PYTHON) is too old for zipsort; install Python $(SERIES)" >&2; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.device: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.everything: pyproject.toml .python-version | $(BIN)/pip
	@test -d $(VENV)/lib/python$(SERIES) || \
		{ echo "$(VENV) has another Python than $(SERIES), which training needs; install that, and run: make clean" >&2; exit 1; }
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[train,desk,mqtt,test,lint]'
	@touch $@ $(VENV)/.device
