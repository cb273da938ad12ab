# Every target sets up what it needs in .venv. PYTHON must be 3.11 or later.
PYTHON ?= python3
# Test processes. A file's tests stay together, since they share servers. 0 runs them in one.
WORKERS ?= 2
BIN := .venv/bin

.PHONY: demo test lint bench weblate omegat redis

demo: .venv/has-motjuste
	$(BIN)/motjuste demo $(ARGS)

# The tests start many servers, and under PYTHONDONTWRITEBYTECODE each would compile the source anew.
# xdist would leave the slow files, which have few tests, for last, while the other core is idle.
test: .venv/has-test redis
	$(BIN)/python -m compileall -q gateway motjuste services shared
	$(BIN)/python -m pytest --numprocesses $(WORKERS) --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/has-bench redis
	$(BIN)/python -m tests.benchmarks $(ARGS)

# OmegaT, Xvfb, xdotool and ImageMagick come from the system: see docs/omegat.md.
omegat: .venv/has-test
	$(BIN)/python -m pytest tests/omegat/check.py $(ARGS)

# Weblate pins many packages, so it gets an environment of its own.
weblate: .venv/has-test .venv-weblate/has-weblate
	WEBLATE_PYTHON="$(CURDIR)/.venv-weblate/bin/python" $(BIN)/python -m pytest tests/weblate/check.py $(ARGS)

.venv-weblate/has-weblate: tests/weblate/install.py
	$(PYTHON) -m venv .venv-weblate
	.venv-weblate/bin/python tests/weblate/install.py
	@touch $@

# The machine's own Redis, or else conda-forge's. With neither, the tests that need one are skipped.
redis: | $(BIN)/python
ifeq ($(shell command -v $(BIN)/redis-server || command -v redis-server || command -v valkey-server),)
ifneq ($(shell command -v micromamba),)
	micromamba create --quiet --yes --prefix "$(CURDIR)/.venv/redis" --override-channels --channel conda-forge redis-server
	ln -sf ../redis/bin/redis-server $(BIN)/redis-server
else
	@echo "Redis is not installed, so its tests will be skipped. Install redis-server, or micromamba to fetch it."
endif
endif

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/has-motjuste: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

# One stamp an extra.
.venv/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@ .venv/has-motjuste
