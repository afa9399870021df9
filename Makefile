# Every target sets up its own environment first.
#
#   make verify                use the `sage` on PATH if there is one, else the passagemath wheels
#   make verify SAGE=/my/sage  use that Sage; nothing is installed into it
#   make verify SAGE=          use the passagemath wheels even if there is a `sage` on PATH
#   make verify ARGS="--profile thorough"

PYTHON ?= python3
SAGE ?= $(shell command -v sage)
ARGS ?=

# The wheels bring a `sage` script of their own, which an activated .venv puts on PATH.
ifeq ($(filter-out $(CURDIR)/.venv/bin/sage,$(strip $(SAGE))),)
VENV ?= .venv
CREATE = $(PYTHON) -m venv
INSTALL = --editable '.[sage,cluster,dev]'
else
VENV ?= .venv-sage-$(firstword $(shell echo '$(SAGE)' | cksum))
CREATE = '$(SAGE)' -python -m venv --system-site-packages
# Sage is compiled against its own NumPy. Numba cannot be imported beside an older coverage.
INSTALL = --editable '.[cluster,dev]' 'coverage>=7.6.1' \
	"numpy==$$($(BIN)/python -c 'import numpy; print(numpy.__version__)')"
endif

BIN = $(VENV)/bin
READY = $(VENV)/.ready

.PHONY: verify test audit tables bench docs lint setup verify-passagemath verify-debian

verify: $(READY)
	$(BIN)/polargrass verify $(ARGS)
	$(BIN)/polargrass audit --summary

test: $(READY)
	$(BIN)/python -m pytest $(ARGS)

audit: $(READY)
	$(BIN)/polargrass audit $(ARGS)

tables: $(READY)
	$(BIN)/polargrass tables $(ARGS)

# ARGS names the areas: enumerator, codec, weights.
bench: $(READY)
	$(BIN)/python benchmarks/run.py $(ARGS)

docs: $(READY)
	$(BIN)/polargrass audit --errata -o docs/errata.md
	$(BIN)/polargrass tables -o docs/tables.md
	$(BIN)/python benchmarks/plot_growth.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

setup: $(READY)

verify-passagemath:
	$(MAKE) verify SAGE=

# After `apt-get install sagemath python3-venv`.
verify-debian:
	$(MAKE) verify SAGE=/usr/bin/sage

$(READY): pyproject.toml
	$(CREATE) $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check $(INSTALL)
	$(BIN)/python -c 'import polargrass_sage._runtime'
	touch $@
