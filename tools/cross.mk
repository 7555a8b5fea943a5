# The stand-alone libraries for other platforms, built here and tested under qemu or wine.
# For macOS there is no emulator, and only the C is built.
CROSS_TARGETS := aarch64 windows
.PHONY: $(CROSS_TARGETS:%=test-%) $(CROSS_TARGETS:%=%-system) check-macos cross-help
.PRECIOUS: build/%/lapack/fetched

help: cross-help
cross-help:
	@echo "make test-aarch64, make test-windows  cross-compile the libraries, and test them"
	@echo "make check-macos        compile and link the C runtime for macOS"

$(CROSS_TARGETS:%=%-system): %-system:
	@sh tools/setup.sh $*

$(LIB_TOOLS)/pytest-installed: $(LIB_TOOLS)/installed
	@$(LIB_RUN) python -m pip install --quiet pytest
	@touch $@

build/%/lapack/fetched: tools/cross/%_lapack.sh | %-system $(LIB_TOOLS)/installed
	@echo "Fetching OpenBLAS into $(@D)"
	@$(LIB_RUN) sh $< $(@D)
	@touch $@

# These tests need no Python package, which tests/conftest.py would import.
$(CROSS_TARGETS:%=test-%): export LAPACK = openblas
$(CROSS_TARGETS:%=test-%): test-%: build/%/lapack/fetched $(LIB_TOOLS)/pytest-installed
	@LDFLAGS="-L$(CURDIR)/build/$*/lapack" $(MAKE) --no-print-directory lib LAPACK=openblas \
		CROSS=tools/cross/$*.ini LIB_BUILD=build/$*/lib PREFIX=build/$*/prefix DESTDIR=
	$(LIB_RUN) PYSVD_TEST_TARGET=$* python -m pytest --noconftest tests/libraries \
		tests/lapack/test_reference_suite.py $(ARGS)

# Zig brings clang, the headers of macOS and a linker.
check-macos: $(LIB_TOOLS)/installed
	@$(LIB_RUN) python -m pip install --quiet ziglang
	@mkdir -p build/macos
	for target in aarch64-macos "x86_64-macos -DPYSVD_X86_LEVELS"; do \
		$(LIB_RUN) python -m ziglang cc -target $$target -std=c11 -Wall -Wextra -Werror -Wmissing-prototypes \
			-Ifortran/runtime fortran/runtime/*.c tests/libraries/programs/runtime.c \
			$(patsubst %,fortran/runtime/system/%.c,posix macos hidden_cores) -o build/macos/runtime || exit; \
	done
