# Checks that are too long for CI.
.PHONY: test-checked test-oldest soak valgrind fuzz checks-help

help: checks-help
checks-help:
	@echo "make test-checked, test-oldest, soak, valgrind, fuzz  see docs/contributing.md"

# This points the editable install at another build. The next `make build` points it back.
test-checked: .venv/tools-installed
	@rm -f $(BUILD)/installed
	$(RUN) python -m pip install --quiet --no-build-isolation --no-deps --editable . \
		-Cbuild-dir=build/checked -Csetup-args=-Dchecks=true -Csetup-args=-Doptimization=1
	$(RUN) python -m pytest $(ARGS)

test-oldest: build
	@test -d build/oldest || $(RUN) python -m pip install --quiet --no-deps --target build/oldest \
		$$(grep -E '^(numpy|scipy|threadpoolctl)>=' requirements-dev.txt | sed 's/>=/==/')
	$(RUN) PYTHONPATH="$(CURDIR)/build/oldest" python -m pytest $(ARGS)

soak: build
	$(RUN) python tools/soak.py $(ARGS)

# Python and the loader have findings of their own, so only those inside the core count.
valgrind: build
	$(RUN) PYTHONMALLOC=malloc OMP_NUM_THREADS=1 valgrind --quiet --leak-check=full \
		--show-leak-kinds=definite --num-callers=8 --log-file=build/valgrind.log \
		python tools/soak.py --count 2000 --largest 40 $(ARGS)
	@! grep -m 20 -E '_MOD_|pysvd_py_' build/valgrind.log
	@echo "valgrind found nothing in the core"

fuzz: build
	@$(RUN) python -m pip install --quiet atheris
	$(RUN) python tools/fuzz_reader.py -artifact_prefix=build/ -max_total_time=60 $(ARGS)
