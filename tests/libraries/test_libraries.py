"""The installed libraries, through programs that are compiled against them."""

import re
import shutil
from pathlib import Path

import pytest
from lapack.installed import (
    DROP_IN,
    LAPACK_FLAGS,
    LIB,
    ROOT,
    TOOLS,
    WINDOWS,
    build,
    execute,
    flags,
    needs_libraries,
    only_elf,
    only_native,
    run,
    run_watched,
    shared_library,
)
from lapack.routines import ARGUMENTS

EXAMPLES = ROOT / "examples"
PROGRAMS = Path(__file__).with_name("programs")
NAMES = {p + routine for p in "sdcz" for routine in ARGUMENTS}


@pytest.fixture(autouse=True)
def libraries():
    needs_libraries()


def symbols(library, *options):
    lines = run(f"{TOOLS}nm", *options, LIB / library).splitlines()
    return {line.split()[-1] for line in lines if line}


def exports(library):
    if not WINDOWS:
        return symbols(library, "-D", "--defined-only")
    table = run(f"{TOOLS}objdump", "-p", library).split("[Ordinal/Name Pointer] Table")[1]
    return {line.split()[-1] for line in table.split("\n\n")[0].splitlines()[1:]}


def imports(library):
    if not WINDOWS:
        return symbols(library, "-D", "--undefined-only")
    found = {name[6:] for name in symbols(library) if name.startswith("__imp_")}
    return found - {"vfprintf"}  # MinGW's start-up code has it in every DLL.


def static_flags(package):
    archive = str(LIB / f"lib{package}.a")
    return [archive if x == f"-l{package}" else x for x in flags(package, "--static")]


def test_the_drop_in_exports_lapacks_names_alone():
    assert exports(DROP_IN) == {f"{name}_" for name in NAMES}


def test_libpysvd_exports_its_own_names_alone():
    routines = ("svd", "bidiagonal_svd", "jacobi_svd", "triangular_qr_svd")
    routines += ("singular_values_with_bounds",)
    expected = {f"pysvd_{name}{tail}" for name in NAMES for tail in ("", "_")}
    expected |= {f"__pysvd_modern_{p}_MOD_{name}_{p}" for p in "sdcz" for name in routines}
    expected |= {f"__pysvd_modern_truncated_{p}_MOD_truncated_svd_{p}" for p in "sdcz"}
    assert exports(shared_library("pysvd")) == expected
    archived = symbols("libpysvd.a", "-g", "--defined-only")
    # Names of members end in a colon, and MinGW's own begin with a dot.
    assert all("pysvd" in name for name in archived if ":" not in name and name[0] != ".")


@pytest.mark.parametrize("name", ["pysvd", "pysvd_lapack"])
def test_a_library_has_a_soname_and_borrows_no_svd_and_no_python(name):
    library = shared_library(name)
    known_as = rf"Name\s.* {library.name}" if WINDOWS else rf"SONAME\s+{library.name}\.0"
    assert re.search(known_as + "\n", run(f"{TOOLS}objdump", "-p", library))
    unwanted = r"^.(ges[vd]|gej|gels|bd|las[dq]|lals|gebrd)"
    unwanted += r"|^_?Py|_gfortran_(st_|stop|error_stop)|printf|^exit"
    assert "dgemm_" in imports(library)
    assert not [x for x in imports(library) if re.search(unwanted, x)]


@pytest.mark.parametrize("way", ["relinked", "static", pytest.param("preloaded", marks=only_elf)])
def test_the_fortran_77_example(way, tmp_path):
    def figures(output):
        rows = [line.split() for line in output.splitlines()]
        assert [(row[0], float(row[6]) < 1e-13) for row in rows] == [
            ("DGESVD", True),
            ("DGESDD", True),
        ]
        return [float(row[4]) for row in rows]

    source = EXAMPLES / "legacy.f"
    program = build(source, tmp_path, *LAPACK_FLAGS)
    expected = figures(execute(program, stdin="150"))
    if way != "preloaded":
        build(source, tmp_path, *(flags if way == "relinked" else static_flags)("pysvd_lapack"))
    if WINDOWS:
        output = execute(program, stdin="150")
        listed = run(f"{TOOLS}objdump", "-p", program).split(f"DLL Name: {DROP_IN.name}")
        bound = set(listed[-1].split("\n\n")[0].split()) if len(listed) == 2 else set()
    else:
        preload = DROP_IN if way == "preloaded" else ""
        options = {"stdin": "150", "LD_PRELOAD": preload}
        output, bound = run_watched(tmp_path, str(program), program, **options)
    assert figures(output) == pytest.approx(expected, rel=1e-12)
    if way == "static":
        bound = symbols(program, "--defined-only") - imports(program)
    assert bound >= {"dgesvd_", "dgesdd_"}


@pytest.mark.parametrize("link", [flags, static_flags])
def test_the_modern_example(link, tmp_path):
    output = execute(build(EXAMPLES / "modern.f90", tmp_path, "-std=f2018", *link("pysvd")))
    found = {row[0]: list(map(float, row[1:])) for row in map(str.split, output.splitlines())}
    assert found["product"] == pytest.approx([4e-60], rel=1e-13, abs=0)
    assert found["residual"][0] < 1e-14
    assert found["bidiagonal"] == pytest.approx([2**0.5, 2**0.5, 0.5e-20], rel=1e-13, abs=0)


@pytest.mark.parametrize("link", [flags, static_flags])
def test_the_c_example(link, tmp_path):
    program = build(EXAMPLES / "from_c.c", tmp_path, "-std=c99", "-pedantic", *link("pysvd"))
    assert execute(program) == "squares 45 5\na(2,1) 4\n"


@only_native
def test_the_header_serves_cplusplus(tmp_path):
    if not shutil.which("c++"):
        pytest.skip("needs a C++ compiler")
    source = """
        #include <pysvd.h>
        int main() {
            std::complex<double> a(3, 4), work[3];
            double s, rwork[5];
            int one = 1, lwork = 3, info;
            pysvd_zgesvd("N", "N", &one, &one, &a, &one, &s, 0, &one, 0, &one,
                         work, &lwork, rwork, &info);
            return info != 0 || s != 5;
        }"""
    run(
        "c++",
        "-Wall",
        "-Werror",
        "-x",
        "c++",
        "-",
        "-o",
        tmp_path / "a",
        *flags("pysvd"),
        stdin=source,
    )
    run(tmp_path / "a")


@pytest.mark.parametrize(
    ("source", "package", "options"),
    [
        ("modern_interface.f90", "pysvd", []),
        pytest.param("own_xerbla.f90", "pysvd_lapack", [], marks=only_elf),
        ("parallel_calls.f90", "pysvd", ["-fopenmp"]),
        ("trapping.f90", "pysvd_lapack", ["-ffpe-trap=invalid,zero,overflow,underflow"]),
        pytest.param("failing_malloc.c", "pysvd", ["-lm"], marks=only_elf),
        ("flags.c", "pysvd", ["-lm"]),
    ],
)
def test_a_program_that_checks_itself(source, package, options, tmp_path):
    assert execute(build(PROGRAMS / source, tmp_path, *flags(package), *options)).split() == [
        "passed"
    ]


def test_an_archive_leaves_the_openmp_of_the_program_alone(tmp_path):
    program = build(PROGRAMS / "parallel_calls.f90", tmp_path, *static_flags("pysvd"), "-fopenmp")
    assert any(name.startswith("GOMP_") for name in imports(program))
    assert execute(program).split() == ["passed"]


def test_an_archive_calls_the_xerbla_of_the_program(tmp_path):
    program = build(PROGRAMS / "own_xerbla.f90", tmp_path, *static_flags("pysvd_lapack"))
    assert execute(program).split() == ["passed"]


@pytest.mark.parametrize("isa", ["baseline", "x86-64-v3"])
def test_the_lesser_instruction_sets(isa, tmp_path):
    program = build(PROGRAMS / "parallel_calls.f90", tmp_path, *flags("pysvd"))
    assert execute(program, PYSVD_ISA=isa).split() == ["passed"]


def test_the_runtime_by_itself(tmp_path):
    options = f"-I{ROOT / 'fortran' / 'runtime'}", *static_flags("pysvd")
    assert execute(build(PROGRAMS / "runtime.c", tmp_path, *options)) == "passed\n"


def test_a_library_may_be_unloaded_after_a_threaded_call(tmp_path):
    program = build(PROGRAMS / "unloading.c", tmp_path, *([] if WINDOWS else ["-ldl"]))
    assert execute(program, shared_library("pysvd"), OMP_NUM_THREADS=2) == "passed\n"


@pytest.mark.skipif(not WINDOWS, reason="blas_threads.c checks this, and more, with ELF")
def test_a_dll_finds_and_holds_the_threads_of_openblas(tmp_path):
    program = build(PROGRAMS / "held_openblas.c", tmp_path, *flags("pysvd"))
    assert execute(program) == "passed\n"


@only_elf
@pytest.mark.parametrize("blas", ["pthreads", "changed", "openmp", "mkl", "accelerate", "unknown"])
def test_threads_beside_each_kind_of_blas(blas, tmp_path):
    program = build(PROGRAMS / "blas_threads.c", tmp_path, *flags("pysvd"), "-rdynamic")
    assert execute(program, blas, OMP_NUM_THREADS=1) == "passed\n"


@only_elf
def test_a_call_does_not_wait_for_workers_that_never_run(tmp_path):
    program = build(PROGRAMS / "idle_workers.c", tmp_path, *flags("pysvd"), "-rdynamic", "-lm")
    assert execute(program, OMP_NUM_THREADS=1) == "passed\n"
