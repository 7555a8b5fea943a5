"""The installed libraries, through programs that are compiled against them."""

import re
import shutil
from pathlib import Path

import pytest
from lapack.entry_points import ARGUMENTS
from lapack.installed import DROP_IN, LIB, ROOT, build, flags, needs_libraries, run, run_watched

EXAMPLES = ROOT / "examples"
PROGRAMS = Path(__file__).with_name("programs")
NAMES = {p + routine for p in "sdcz" for routine in ARGUMENTS}


@pytest.fixture(autouse=True)
def libraries():
    needs_libraries()


def symbols(library, *options):
    return {line.split()[-1] for line in run("nm", *options, LIB / library).splitlines() if line}


def static_flags(package):
    archive = str(LIB / f"lib{package}.a")
    return [archive if x == f"-l{package}" else x for x in flags(package, "--static")]


def test_the_drop_in_exports_lapacks_names_alone():
    assert symbols(DROP_IN, "-D", "--defined-only") == {f"{name}_" for name in NAMES}


def test_libpysvd_exports_its_own_names_alone():
    routines = ("svd", "bidiagonal_svd", "jacobi_svd", "triangular_qr_svd")
    routines += ("singular_values_with_bounds",)
    expected = {f"pysvd_{name}{tail}" for name in NAMES for tail in ("", "_")}
    expected |= {f"__pysvd_modern_{p}_MOD_{name}_{p}" for p in "sdcz" for name in routines}
    expected |= {f"__pysvd_modern_truncated_{p}_MOD_truncated_svd_{p}" for p in "sdcz"}
    assert symbols("libpysvd.so", "-D", "--defined-only") == expected
    assert all(
        "pysvd" in name for name in symbols("libpysvd.a", "-g", "--defined-only") if ":" not in name
    )


@pytest.mark.parametrize("name", ["libpysvd.so", "libpysvd_lapack.so"])
def test_a_library_has_a_soname_and_borrows_no_svd_and_no_python(name):
    assert f"soname: [{name}.0]" in run("readelf", "-d", LIB / name)
    unwanted = r"^.(ges[vd]|gej|gels|bd|las[dq]|lals|gebrd)"
    unwanted += r"|^_?Py|_gfortran_(st_|stop|error_stop)|printf|^exit"
    assert not [x for x in symbols(name, "-D", "--undefined-only") if re.search(unwanted, x)]


@pytest.mark.parametrize("way", ["relinked", "static", "preloaded"])
def test_the_fortran_77_example(way, tmp_path):
    def figures(output):
        rows = [line.split() for line in output.splitlines()]
        assert [(row[0], float(row[6]) < 1e-13) for row in rows] == [
            ("DGESVD", True),
            ("DGESDD", True),
        ]
        return [float(row[4]) for row in rows]

    source = EXAMPLES / "legacy.f"
    program = build(source, tmp_path, "-llapack", "-lblas")
    expected = figures(run(program, stdin="150"))
    if way != "preloaded":
        build(source, tmp_path, *(flags if way == "relinked" else static_flags)("pysvd_lapack"))
    preload = DROP_IN if way == "preloaded" else ""
    output, bound = run_watched(tmp_path, str(program), program, stdin="150", LD_PRELOAD=preload)
    assert figures(output) == pytest.approx(expected, rel=1e-12)
    assert (symbols(program, "--defined-only") if way == "static" else bound) >= {
        "dgesvd_",
        "dgesdd_",
    }


@pytest.mark.parametrize("link", [flags, static_flags])
def test_the_modern_example(link, tmp_path):
    output = run(build(EXAMPLES / "modern.f90", tmp_path, "-std=f2018", *link("pysvd")))
    found = {row[0]: list(map(float, row[1:])) for row in map(str.split, output.splitlines())}
    assert found["product"] == pytest.approx([4e-60], rel=1e-13, abs=0)
    assert found["residual"][0] < 1e-14
    assert found["bidiagonal"] == pytest.approx([2**0.5, 2**0.5, 0.5e-20], rel=1e-13, abs=0)


@pytest.mark.parametrize("link", [flags, static_flags])
def test_the_c_example(link, tmp_path):
    program = build(EXAMPLES / "from_c.c", tmp_path, "-std=c99", "-pedantic", *link("pysvd"))
    assert run(program) == "squares 45 5\na(2,1) 4\n"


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
        ("own_xerbla.f90", "pysvd_lapack", []),
        ("parallel_calls.f90", "pysvd", ["-fopenmp"]),
        ("trapping.f90", "pysvd_lapack", ["-ffpe-trap=invalid,zero,overflow,underflow"]),
        ("failing_malloc.c", "pysvd", ["-lm"]),
        ("flags.c", "pysvd", ["-lm"]),
    ],
)
def test_a_program_that_checks_itself(source, package, options, tmp_path):
    assert run(build(PROGRAMS / source, tmp_path, *flags(package), *options)).split() == ["passed"]


def test_an_archive_leaves_the_openmp_of_the_program_alone(tmp_path):
    program = build(PROGRAMS / "parallel_calls.f90", tmp_path, *static_flags("pysvd"), "-fopenmp")
    assert any(name.startswith("GOMP_") for name in symbols(program, "--undefined-only"))
    assert run(program).split() == ["passed"]


@pytest.mark.parametrize("blas", ["pthreads", "changed", "openmp", "mkl", "unknown"])
def test_threads_beside_each_kind_of_blas(blas, tmp_path):
    program = build(PROGRAMS / "blas_threads.c", tmp_path, *flags("pysvd"), "-rdynamic")
    assert run(program, blas, OMP_NUM_THREADS=1) == "passed\n"


def test_a_call_does_not_wait_for_workers_that_never_run(tmp_path):
    program = build(PROGRAMS / "idle_workers.c", tmp_path, *flags("pysvd"), "-rdynamic", "-lm")
    assert run(program, OMP_NUM_THREADS=1) == "passed\n"
