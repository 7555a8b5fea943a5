"""The examples of the manual run as they are printed, and its links lead somewhere."""

import os
import re
import sys
from pathlib import Path

import pytest
from lapack.installed import LIB, ROOT, needs_libraries, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def shell_examples(page):
    """Without those that call `make`, which are the build and the checks themselves."""
    return [x for x in examples(page, "sh") if not re.search("^make ", x, re.MULTILINE)]


def each_page(selected):
    return pytest.mark.parametrize("page", list(filter(selected, PAGES)), ids=lambda x: x.name)


@each_page(lambda page: examples(page, "python"))
def test_the_python_examples_of_a_page_run_in_order(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(compile("\n".join(examples(page, "python")), page.name, "exec"), {})


@each_page(shell_examples)
def test_the_shell_examples_of_a_page_run_in_order(page, tmp_path, monkeypatch):
    script = "\n".join(shell_examples(page))
    if "gfortran" in script:
        needs_libraries()
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    found = {"PATH": path, "PKG_CONFIG_PATH": LIB / "pkgconfig", "LD_LIBRARY_PATH": LIB}
    assert run("bash", "-e", "-o", "pipefail", "-c", script, **found)


def anchors(page):
    headings = re.findall("^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", x.lower()).replace(" ", "-") for x in headings}


@each_page(bool)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"
