import doctest
import io

import numpy as np
import pytest
from matrices import gaussian

import pysvd
from pysvd import plot


def curves(figure):
    """By label, the heights of what is drawn. Warnings in drawing fail the test."""
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    return {line.get_label(): line.get_ydata() for line in figure.axes[0].lines}


def test_the_spectrum_tells_sure_values_from_doubtful_ones_over_the_whole_range():
    drawn = curves(plot.spectrum([1e308, 1, 1e-300, 0], [1e290, 1e-16, 1e-299, 1e-299]))
    np.testing.assert_allclose(drawn["value"], [308, 0])
    np.testing.assert_allclose(drawn["could be zero"], [-300])
    np.testing.assert_allclose(drawn["error bound"], [290, -16, -299, -299])
    assert drawn["zero"] < -300


@pytest.mark.parametrize("s", [[], [0.0], [2.0]])
def test_a_spectrum_with_little_to_show(s):
    assert len(curves(plot.spectrum(s))["value"]) == np.count_nonzero(s)


def test_digits(rng):
    report = pysvd.compare(gaussian(rng, (4, 4)), drivers=["auto", "gesdd"])
    drawn = curves(plot.digits(report))
    assert list(drawn) == ["pysvd auto", "LAPACK gesdd"]
    assert tuple(drawn["LAPACK gesdd"]) == report.row("LAPACK", "gesdd").digits


def test_convergence(rng):
    a = gaussian(rng, (8, 8))
    traced = pysvd.kogbetliantz_svd(a, trace=True)
    drawn = curves(plot.convergence(traced, pysvd.jacobi_svd(a, precondition=False, trace=True)))
    assert 10 ** drawn["kogbetliantz"][1] == pytest.approx(traced.info.history[1].off_norm)
    assert "gesvj" in drawn
    with pytest.raises(ValueError, match="trace=True"):
        plot.convergence(pysvd.kogbetliantz_svd(a))


@pytest.mark.parametrize("shape", [(7, 7), (9, 6), (6, 9)])
def test_the_entries_are_those_that_the_trace_measures(shape, rng):
    a = gaussian(rng, shape, complex)
    panels = [10 ** axes.images[0].get_array() for axes in plot.entries(a, sweeps=2).axes[:-1]]
    np.testing.assert_allclose(panels[0], abs(a))
    history = pysvd.kogbetliantz_svd(a, trace=True).info.history
    for panel, sweep in zip(panels[1:], history[:2], strict=True):
        assert np.linalg.norm(panel - np.diag(np.diag(panel))) == pytest.approx(sweep.off_norm)


@pytest.mark.parametrize("name", plot.__all__)
def test_the_examples_in_a_docstring(name):
    example = doctest.DocTestParser().get_doctest(getattr(plot, name).__doc__, {}, name, None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0


def test_convergence_of_triangular_qr_iteration():
    a = np.random.default_rng(0).standard_normal((6, 6)) * np.logspace(0, -8, 6)
    result = pysvd.triangular_qr_svd(a, shift="zero", trace=True)
    (line, *_) = pysvd.plot.convergence(result).axes[0].lines
    assert len(line.get_xdata()) == result.info.sweeps > 0
