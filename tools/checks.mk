# Checks that are too long for CI.
.PHONY: test-checked test-limits soak soak-bounds valgrind fuzz clients checks-help

help: checks-help
checks-help:
	@echo "make test-checked, test-limits, soak, soak-bounds, valgrind, fuzz  see docs/contributing.md"
	@echo "make clients [ARGS=octave]  run other projects' tests with and without pysvd"

# Points the editable install at build/$(1), set up with $(2). The next `make build` points it back.
define other_build
	@rm -f $(BUILD)/installed
	$(RUN) python -m pip install --quiet --no-build-isolation --no-deps --editable . \
		-Cbuild-dir=build/$(1) $(addprefix -Csetup-args=,$(2))
endef

test-checked: .venv/tools-installed
	$(call other_build,checked,-Dchecks=true -Doptimization=1)
	$(RUN) python -m pytest --numprocesses 2 --dist worksteal $(ARGS)

test-limits:
	$(MAKE) test-checked ARGS="--numprocesses 0 tests/long/at_the_limits.py $(ARGS)"

# ARGS goes to both, so it may hold only --seed and --count.
soak: build
	$(RUN) python tools/soak.py $(ARGS)
	$(RUN) python tools/soak_peers.py $(ARGS)

soak-bounds: build
	$(RUN) python tools/soak_bounds.py $(ARGS)

# Python and the loader have findings of their own, so only those inside the core count.
# Valgrind gives x87 numbers only the range of a double, so this build has quadruple in their place.
valgrind: .venv/tools-installed
	$(call other_build,valgrind,-Ddebug=true -Dfortran_args=-DWIDE_IS_QUADRUPLE)
	$(CC) -O2 -shared -fPIC tools/valgrind_x87.c -o build/valgrind/x87.so -lquadmath -lm
	$(RUN) PYTHONMALLOC=malloc OMP_NUM_THREADS=1 LD_PRELOAD="$(CURDIR)/build/valgrind/x87.so" \
		valgrind --quiet --leak-check=full \
		--show-leak-kinds=definite --num-callers=8 --log-file=build/valgrind.log \
		python tools/soak.py --count 2000 --largest 40 $(ARGS)
	@! grep -m 20 -E '_MOD_|pysvd_py_' build/valgrind.log
	@echo "valgrind found nothing in the core"

fuzz: build
	@$(RUN) python -m pip install --quiet atheris
	$(RUN) python tools/fuzz_reader.py -artifact_prefix=build/ -max_total_time=60 $(ARGS)

# PyDMD's tests are only in its sdist.
build/clients/installed: tools/clients/requirements.txt | .venv/tools-installed
	@echo "Installing the clients into build/clients"
	@rm -rf build/clients && mkdir -p build/clients/pydmd
	@$(RUN) python -m pip install --quiet --target build/clients/packages -r $<
	@$(RUN) python -m pip download --quiet --no-deps --no-binary pydmd --dest build/clients \
		$$(grep ^pydmd $<)
	@tar -xzf build/clients/pydmd-*.tar.gz --strip-components 1 -C build/clients/pydmd
	@touch $@

clients: build lib-for-tests build/clients/installed
	@sh tools/setup.sh clients
	$(RUN) python tools/clients/run.py $(ARGS)
