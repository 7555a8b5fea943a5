"""Properties of the SVD over drawn shapes, ranks, entries, layouts and options."""

import numpy as np
from checks import DTYPES, SMALL_BLOCKS, assert_svd, limit, orthogonality, times_power_of_two
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from matrices import with_values

from pysvd import svd, svdvals
from pysvd._bridge.calls import tuned
from pysvd._tables.methods import DRIVERS

seeded = settings(max_examples=400, derandomize=True, database=None, deadline=None)
shapes = st.tuples(st.integers(1, 14), st.integers(1, 14))
drivers = st.sampled_from(list(DRIVERS))
tunings = st.sampled_from([{}, SMALL_BLOCKS])


@st.composite
def any_entries(draw):
    """Subnormal and huge entries among ordinary ones, with a norm that is a normal number."""
    dtype, shape = draw(st.sampled_from(DTYPES)), draw(shapes)
    info = np.finfo(dtype)
    reach = float(info.max / 32)
    numbers = st.floats(-reach, reach, width=info.bits) | st.sampled_from([0.0, 1.0, -1.0])
    parts = draw(arrays(info.dtype, (*shape, 2), elements=numbers))
    a = parts.view(dtype)[..., 0].copy()
    if np.abs(a).max() < info.tiny / info.eps:
        a[0, 0] = 1
    return a


@st.composite
def any_spectrum(draw):
    """Any rank, with clusters of any width."""
    dtype, shape = draw(st.sampled_from(DTYPES)), draw(shapes)
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    levels = st.lists(st.sampled_from([1, 0.5, 1e-4, 1e-9, 1e-16]), min_size=1, max_size=min(shape))
    values = np.array(draw(levels), float)
    width = draw(st.sampled_from([0, 1e-15, 1e-12, 1e-7, 1e-2]))
    return with_values(rng, shape, values * (1 + width * rng.random(values.size)), dtype)


matrices = any_entries() | any_spectrum()


@st.composite
def relaid(draw, a):
    """The same matrix with other strides and perhaps the other byte order."""
    steps = [draw(st.sampled_from([1, -1, 2, -3])) for _ in range(2)]
    dtype = a.dtype.newbyteorder(draw(st.sampled_from("=S")))
    room = np.zeros(np.abs(steps) * a.shape, dtype, draw(st.sampled_from("CF")))
    view = room[:: steps[0], :: steps[1]]
    view[...] = a
    return view


@seeded
@given(matrices, drivers, st.booleans(), tunings, st.data())
def test_the_result_is_an_svd_and_the_input_is_unchanged(a, driver, full, tuning, data):
    given_as = data.draw(relaid(a))
    with tuned(**tuning):
        result = svd(given_as, full, lapack_driver=driver)
    assert_svd(a, result, full)
    assert np.array_equal(given_as, a)


@seeded
@given(matrices, drivers, drivers, tunings)
def test_drivers_agree_also_on_the_transpose(a, one, other, tuning):
    with tuned(**tuning):
        s = svd(a, lapack_driver=one).S
        for b in (a, a.T, a.conj().T):
            assert np.abs(svdvals(b, lapack_driver=other) - s).max() <= limit(a) * s[0]


@seeded
@given(any_spectrum(), drivers, st.integers(-40, 100))
def test_a_power_of_two_scales_the_values_and_changes_nothing_else(a, driver, power):
    u, s, vh = svd(a, lapack_driver=driver)
    scaled = svd(times_power_of_two(a, power).astype(a.dtype), lapack_driver=driver)
    normal = np.minimum(s, scaled.S) >= np.finfo(s.dtype).tiny
    assert np.array_equal(scaled.S[normal], np.ldexp(s, power)[normal])
    assert np.array_equal(scaled.U, u)
    assert np.array_equal(scaled.Vh, vh)


@seeded
@given(matrices, drivers, st.sampled_from(["left", "right"]), tunings, st.data())
def test_one_side_of_a_subset(a, driver, side, tuning, data):
    low, high = sorted(data.draw(st.integers(0, min(a.shape) - 1)) for _ in range(2))
    with tuned(**tuning):
        u, s, vh = svd(a, compute_uv=side, lapack_driver=driver, subset_by_index=(low, high))
    whole = svdvals(a)
    unit = whole[0] or 1
    b, x = (a.conj().T, u) if side == "left" else (a, vh.conj().T)
    assert orthogonality(x) <= limit(a)
    for values in (s / unit, np.linalg.norm(b / unit @ x, axis=0)):
        assert np.abs(values - whole[low : high + 1] / unit).max() <= limit(a)
