# The stand-alone libraries. Their build tools have a virtual environment of their own, so that
# neither Python's headers nor NumPy is needed.
PREFIX ?= /usr/local
LIB_BUILD := build/lib
LIB_TOOLS := build/lib-tools
LIB_RUN := env PATH="$(CURDIR)/$(LIB_TOOLS)/bin:$$PATH"
export LAPACK

.PHONY: lib lib-system lib-for-tests lib-help

help: lib-help
lib-help:
	@echo "make lib [PREFIX=DIR]   install the libraries for Fortran and C"

lib-system:
	@sh tools/setup.sh libraries

$(LIB_TOOLS)/installed: requirements-dev.txt | lib-system
	@echo "Installing into $(LIB_TOOLS): meson ninja fypp"
	@$(PYTHON) -m venv $(LIB_TOOLS)
	@$(LIB_RUN) python -m pip install --quiet $$(grep -E '^(meson>|ninja|fypp)' requirements-dev.txt)
	@touch $@

LIB_PREFIX = $(shell $(PYTHON) -c 'import os, sys; print(os.path.abspath(os.path.expanduser(sys.argv[1])))' "$(PREFIX)")
LIB_SETTINGS = --libdir lib --prefix "$(LIB_PREFIX)" -Dpython=false $(if $(CROSS),--cross-file $(CROSS)) \
	-Dlapack="$$(echo $(or $(LAPACK),lapack blas) | tr ' ' ,)"

# Only new settings reconfigure. That makes ninja forget which modules were found to be unchanged,
# and compile them all again.
lib: $(LIB_TOOLS)/installed
	@echo "Building the libraries, which takes a few minutes the first time"
	@echo $(LIB_SETTINGS) | cmp -s - $(LIB_BUILD)/settings || \
		$(LIB_RUN) meson setup $(LIB_BUILD) --reconfigure $(LIB_SETTINGS) >$(LIB_BUILD).log || \
		{ cat $(LIB_BUILD).log; exit 1; }
	@echo $(LIB_SETTINGS) >$(LIB_BUILD)/settings
	@$(LIB_RUN) ninja --quiet -C $(LIB_BUILD)
	@$(LIB_RUN) meson install --no-rebuild --quiet -C $(LIB_BUILD)
	@echo "Installed in $(DESTDIR)$(PREFIX). docs/linking.md says how to link."

# Where there is no LAPACK to link, and none can be installed, the tests of the libraries skip.
test: lib-for-tests
lib-for-tests: | build
	@sh tools/setup.sh tests
	@if sh tools/setup.sh libraries; then $(MAKE) --no-print-directory lib PREFIX=build/prefix DESTDIR=; fi
