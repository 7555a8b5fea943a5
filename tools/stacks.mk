# The tests on other versions of Python, NumPy, SciPy and gfortran. A stack NAME has its virtual
# environment in build/NAME-venv and its build in build/NAME, so .venv is left as it is.
STACKS := newest oldest free-threaded gfortran
.PHONY: $(STACKS:%=install-%) $(STACKS:%=test-%) stacks-help

help: stacks-help
stacks-help:
	@echo "make test-newest, test-oldest, test-free-threaded, test-gfortran  test on other versions"

NEWEST_PYTHON ?= $$($(PYTHON) tools/find_python.py newest)
OLDEST_PYTHON ?= $$($(PYTHON) tools/find_python.py oldest)
FREE_THREADED_PYTHON ?= build/free-threaded-python/bin/python

# The linters are left out. So are fypp and ninja, which come from .venv.
ALL_PACKAGES = $$(sed -E 's/ *\#.*//; /==|^fypp|^ninja/d' requirements-dev.txt)
# The first block of requirements-dev.txt has the bounds of pyproject.toml.
OLDEST_PINS = $$(sed -n '/^$$/q; s/>=/==/p' requirements-dev.txt)
FEW_PACKAGES := numpy scipy threadpoolctl tqdm meson-python pytest pytest-xdist hypothesis mpmath
# Arguments for pytest that make $(1) its default tests, as far as those few packages reach.
only = -o testpaths="$(1:%=tests/%)" --ignore tests/svd/test_frames.py

# Runs a command in the stack $(1).
in_stack = env PATH="$(CURDIR)/build/$(1)-venv/bin:$(VENV)/bin:$$PATH"
test_stack = $(call in_stack,$(1)) python -m pytest --numprocesses 2 --dist worksteal

# Brings the environment of the stack $(1) up to date, with the Python $(2) and the packages $(3).
define environment
	@python=$(2) && made=$$("$$python" -VV) && \
		if [ "$$made" != "$$(build/$(1)-venv/bin/python -VV 2>/dev/null)" ]; then \
			"$$python" -m venv --clear build/$(1)-venv; \
		fi
	@echo "Installing into build/$(1)-venv, for $$(build/$(1)-venv/bin/python -V)"
	@$(call in_stack,$(1)) python -m pip install --quiet --upgrade --prefer-binary --no-compile $(3)
endef

pip_install = python -m pip install --quiet --no-build-isolation --no-deps --editable . \
	-Cbuild-dir=build/$(1)
show_config = $(call in_stack,$(1)) python -I -c 'import pysvd; pysvd.show_config()'

# Little of the Fortran depends on Python. So pip only configures the stack $(1), which then gets what
# the usual build made, with ninja's records of how. Ninja makes again whatever has another command.
# Meson rewrites the times in those records whenever it runs, so they come after it, and without the
# line that would make it run again.
define install_reusing_objects
	@rm -rf build/$(1)
	@$(call in_stack,$(1)) MESON="$(VENV)/bin/meson" $(pip_install) -Ccompile-args=build.ninja
	@cp -pR $(BUILD)/fortran $(BUILD)/.ninja_deps build/$(1)
	@grep -v -F build.ninja $(BUILD)/.ninja_log >build/$(1)/.ninja_log
	@$(call in_stack,$(1)) ninja --quiet -C build/$(1)
	@$(show_config)
endef

install-newest: build
	$(call environment,newest,$(NEWEST_PYTHON),$(ALL_PACKAGES))
	$(call install_reusing_objects,newest)

install-oldest: build
	$(call environment,oldest,$(OLDEST_PYTHON),$(OLDEST_PINS) $(ALL_PACKAGES))
	$(call install_reusing_objects,oldest)

build/free-threaded-python/bin/python:
	@sh tools/conda_forge.sh $(CURDIR)/build/free-threaded-python python-freethreading

install-free-threaded: build $(filter build/%,$(FREE_THREADED_PYTHON))
	$(call environment,free-threaded,$(FREE_THREADED_PYTHON),$(FEW_PACKAGES))
	$(call install_reusing_objects,free-threaded)

# These compilers do not see the system's headers, so Python comes from conda-forge too.
COMPILERS := $(CURDIR)/build/gfortran-compilers
install-gfortran: .venv/tools-installed
	@sh tools/conda_forge.sh $(COMPILERS) gfortran gcc python-gil
	$(call environment,gfortran,$(COMPILERS)/bin/python,$(FEW_PACKAGES))
	@echo "Building pysvd with $$($(COMPILERS)/bin/gfortran --version | head -n 1)"
	@$(call in_stack,gfortran) FC="$(COMPILERS)/bin/gfortran" CC="$(COMPILERS)/bin/gcc" \
		$(call pip_install,gfortran)
	@$(call show_config,gfortran)

test-newest: install-newest lib-for-tests
	$(call test_stack,newest) $(ARGS)

# The warning that is ignored is about the oldest Matplotlib.
test-oldest: install-oldest lib-for-tests
	$(call test_stack,oldest) -W ignore::pyparsing.PyparsingDeprecationWarning $(ARGS)

# One process, so that its threads have all the cores.
THREADED := bridge family patch/test_not_finite.py svd
test-free-threaded: install-free-threaded
	$(call in_stack,free-threaded) python -m pytest $(call only,$(THREADED)) $(ARGS)

NUMERICAL := bidiagonal drivers family krylov methods precise rank reduce svd \
	lapack/test_python_wrappers.py
test-gfortran: install-gfortran
	$(call test_stack,gfortran) $(call only,$(NUMERICAL)) $(ARGS)
