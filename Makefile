# Every target does its own set-up: system tools, a virtual environment, and the build.
PYTHON ?= python3
VENV := $(CURDIR)/.venv
BUILD := build/dev
export PYTHON
RUN := env PATH="$(VENV)/bin:$$PATH"

.PHONY: help build system demo test lint format benchmark wheel sdist check-install clean

help:
	@echo "make demo [FILE=a.mtx]  show pysvd beside LAPACK"
	@echo "make test [ARGS=...]    run the tests"
	@echo "make build              build into .venv, as an editable install"
	@echo "make lint, make format  check or tidy the sources"
	@echo "make benchmark [BENCHMARKS=families ARGS=...]  time pysvd beside SciPy, NumPy and MKL"
	@echo "make wheel, make sdist  build the packages into dist"
	@echo "make check-install      install each package in a new environment, and run the README"

system:
	@sh tools/setup.sh

.venv/tools-installed: requirements-dev.txt | system
	@echo "Installing into .venv:" $$(grep -o '^[a-z][a-z0-9-]*' requirements-dev.txt)
	@test -x .venv/bin/pip || $(PYTHON) -m venv .venv
	@$(RUN) python -m pip install --quiet -r requirements-dev.txt
	@touch $@

$(BUILD)/installed: .venv/tools-installed pyproject.toml
	@echo "Building pysvd, which takes a few minutes"
	@$(RUN) python -m pip install --quiet --no-build-isolation --no-deps --editable . \
		-Cbuild-dir=$(BUILD)
	@touch $@

build: $(BUILD)/installed
	@$(RUN) ninja --quiet -C $(BUILD)

demo: build
	@$(RUN) python examples/demo.py $(if $(FILE),"$(FILE)")

test: build
	$(RUN) python -m pytest --numprocesses 2 --dist worksteal $(ARGS)

# Fortitude reads the Fortran as rendered, and the compiler's warnings need no optimisation.
# Without -S, the editable install would hide the sources from import-linter.
lint: .venv/tools-installed
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	$(RUN) PYTHONPATH="$$(echo .venv/lib/*/site-packages)" python -S .venv/bin/lint-imports --no-cache
	$(RUN) python tools/check_layers.py
	@test -d build/lint || $(RUN) meson setup build/lint -Dstrict=true -Doptimization=0 >/dev/null
	$(RUN) ninja --quiet -C build/lint
	$(RUN) fortitude check --no-respect-gitignore fortran $$(find build/lint/fortran -name '*.f90')

format: .venv/tools-installed
	$(RUN) ruff check --fix-only .
	$(RUN) ruff format .
	$(RUN) fortitude check --fix-only fortran

# ARGS alone are those of speed.py.
BENCHMARKS ?= $(if $(ARGS),speed,everything)
benchmark: build $(if $(filter everything relink,$(BENCHMARKS)),lib-for-tests)
	@$(RUN) python -m pip install --quiet mkl || echo "MKL does not install here, and is left out"
	for name in $(BENCHMARKS); do \
		$(RUN) env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE python benchmarks/$$name.py $(ARGS) || exit; \
	done

.venv/packagers-installed: .venv/tools-installed
	@$(RUN) python -m pip install --quiet build auditwheel patchelf
	@touch $@

# auditwheel copies the Fortran runtime into the wheel.
wheel: .venv/packagers-installed
	rm -rf build/unrepaired dist/*.whl
	$(RUN) python -m build --wheel --no-isolation --outdir build/unrepaired -Cbuild-dir=build/wheel
	$(RUN) auditwheel repair --wheel-dir dist build/unrepaired/*.whl

# It holds what is committed.
sdist: .venv/packagers-installed
	rm -f dist/*.tar.gz
	$(RUN) python -m build --sdist --no-isolation --outdir dist

check-install: wheel sdist
	$(RUN) python tools/check_install.py $(ARGS)

include tools/lib.mk tools/checks.mk tools/stacks.mk tools/cross.mk

clean:
	rm -rf build dist .venv
