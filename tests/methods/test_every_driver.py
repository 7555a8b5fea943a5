"""One contract, which every `lapack_driver` must meet."""

import numpy as np
import pytest
from checks import assert_sign_rule, assert_svd, limit, orthogonality, times_power_of_two
from matrices import awkward, gaussian, with_values

from pysvd import svd, svdvals
from pysvd._tables.methods import DRIVERS

SHAPES = [(1, 1), (1, 7), (7, 1), (2, 2), (3, 2), (5, 5), (13, 12), (12, 19), (26, 26), (97, 4)]


@pytest.mark.parametrize("driver", DRIVERS)
class TestDriver:
    def test_awkward_matrices_in_every_kernel(self, driver, dtype, every_kernel, rng):
        for shape in SHAPES:
            for full, (name, a) in enumerate(awkward(rng, shape, dtype).items()):
                try:
                    assert_svd(a, svd(a, full % 2, lapack_driver=driver), full % 2)
                except AssertionError as error:
                    raise AssertionError(f"{name}, {shape}") from error

    @pytest.mark.parametrize("shape", [(0, 0), (0, 3), (4, 0)])
    def test_empty_matrices(self, driver, shape, dtype):
        a = np.zeros(shape, dtype)
        assert_svd(a, svd(a, lapack_driver=driver), full=True)
        assert_svd(a, svd(a, False, lapack_driver=driver))

    @pytest.mark.parametrize("shape", [(9, 9), (60, 7), (8, 21)])
    def test_values_alone_and_one_side_agree_with_both(self, driver, shape, dtype, any_tuning, rng):
        k = min(shape)
        for a in awkward(rng, shape, dtype).values():
            s = svd(a, lapack_driver=driver).S
            u, left_values, none = svd(a, compute_uv="left", lapack_driver=driver)
            nothing, right_values, vh = svd(a, compute_uv="right", lapack_driver=driver)
            assert none is None
            assert nothing is None
            assert (u.shape, vh.shape) == ((shape[0],) * 2, (shape[1],) * 2)
            assert max(orthogonality(u), orthogonality(vh)) <= limit(a)
            assert_sign_rule([*u.T[:k], *vh[:k]])
            unit = s[0] or 1
            images = (np.linalg.norm(u[:, :k].conj().T @ (a / unit), axis=1),
                      np.linalg.norm(a / unit @ vh[:k].conj().T, axis=0))  # fmt: skip
            values = (left_values, right_values, svdvals(a, lapack_driver=driver))
            for scaled in (*images, *(x / unit for x in values)):
                assert np.abs(scaled - s / unit).max() <= limit(a)

    @pytest.mark.parametrize("shape", [(6, 6), (14, 5), (5, 9)])
    def test_the_same_signs_as_the_default(self, driver, shape, dtype, rng):
        a = with_values(rng, shape, np.arange(min(shape), 0, -1), dtype)
        for ours, default in zip(svd(a, False, lapack_driver=driver), svd(a, False), strict=True):
            assert np.abs(ours - default).max() <= 10 * limit(a)

    def test_a_tie_goes_to_the_first_entry(self, driver, dtype):
        for diagonal in range(2, 12):
            a = np.array([[diagonal, 1], [1, diagonal]], dtype)
            result = svd(a, lapack_driver=driver)
            assert_svd(a, result)
            assert np.sign(result.Vh.real).tolist() == [[1, 1], [1, -1]]

    @pytest.mark.parametrize("power", [-90, 7, 90])
    def test_powers_of_two_scale_the_values_exactly(self, driver, power, dtype, rng):
        a = gaussian(rng, (11, 8), dtype)
        u, s, vh = svd(a, lapack_driver=driver)
        scaled = svd(times_power_of_two(a, power).astype(dtype), lapack_driver=driver)
        for ours, expected in zip(scaled, (u, np.ldexp(s, power), vh), strict=True):
            assert np.array_equal(ours, expected)

    def test_scaling_does_not_flush_small_entries(self, driver, dtype, rng):
        block = with_values(rng, (3, 3), [3, 2, 1], dtype)
        far = 2.0 ** (np.finfo(dtype).maxexp - 32)
        a = np.kron(np.diag([far, 1, 1 / far]), block).astype(dtype)
        expected = np.kron([far, 1, 1 / far], [3, 2, 1])
        if driver == "gesdd":  # Its errors are relative to the norm.
            a, expected = a[:3, :3], expected[:3]
        assert pytest.approx(expected, rel=float(limit(a)), abs=0) == svd(a, lapack_driver=driver).S

    def test_entries_at_the_ends_of_the_range(self, driver):
        a = np.array([[1e308, 2e307], [3e307, 1e308], [1e307, -4e307]])
        assert_svd(a, svd(a, lapack_driver=driver), full=True)
        u, s, vh = svd(np.array([[3, 0, 0], [0, 0, 1], [4, 0, 0]]) * 5e-324, lapack_driver=driver)
        assert s.tolist() == [5 * 5e-324, 5e-324, 0]
        assert max(orthogonality(u), orthogonality(vh)) <= limit(u)

    def test_a_value_past_the_range_is_inf_with_finite_factors(self, driver):
        u, s, vh = svd(np.array([[1.5e308, 1.5e308], [1.5e308, 1.4e308]]), lapack_driver=driver)
        assert s[0] == np.inf
        assert s[1] == pytest.approx(1e308 * (np.hypot(3, 0.1) - 2.9) / 2, rel=1e-12)
        assert max(orthogonality(u), orthogonality(vh)) <= limit(u)

    @pytest.mark.parametrize("shape", [(12, 12), (50, 9), (9, 14)])
    @pytest.mark.parametrize(
        "kind", ["gaussian", "clustered", "graded columns", "lower bidiagonal"]
    )
    def test_subsets_are_parts_of_the_whole(self, driver, shape, kind, dtype, any_tuning, rng):
        a = awkward(rng, shape, dtype)[kind]
        whole = svdvals(a, lapack_driver=driver)
        for given, part in [((0, 0), np.s_[:1]), ((2, 5), np.s_[2:6]), ((-3, -1), np.s_[-3:])]:
            u, s, vh = svd(a, lapack_driver=driver, subset_by_index=given)
            assert (u.shape, vh.shape) == ((shape[0], s.size), (s.size, shape[1]))
            assert max(orthogonality(u), orthogonality(vh.T)) <= limit(a)
            assert np.abs(a @ vh.conj().T - u * s).max() <= limit(a) * whole[0]
            assert_sign_rule(vh)
            for values in (s, svdvals(a, lapack_driver=driver, subset_by_index=given)):
                assert np.abs(values - whole[part]).max() <= limit(a) * whole[0]

    def test_a_range_of_values_is_open_below_and_closed_above(self, driver, rng):
        def between(a, low, high):
            u, s, vh = svd(a, lapack_driver=driver, subset_by_value=(low, high))
            assert u.shape[1] == vh.shape[0] == s.size
            assert svdvals(a, lapack_driver=driver, subset_by_value=(low, high)).size == s.size
            return s.tolist()

        diagonal = np.diag([3.0, 2, 1, 0]) * 2.0**660
        assert between(diagonal, 2.0**660, 3 * 2.0**660) == [3 * 2.0**660, 2.0**661]
        assert between(diagonal, -1, 0) == [0]
        assert len(between(diagonal, 0, np.inf)) == 3
        dense = with_values(rng, (7, 5), [5e100, 4e100, 3e100, 2e100, 1e100])
        assert between(dense, 1.5e100, 4.5e100) == pytest.approx([4e100, 3e100, 2e100])
        assert between(dense, 6e100, 7e100) == []

    @pytest.mark.parametrize("shape", [(3, 3), (4, 7), (21, 5)])
    def test_each_matrix_of_a_batch_is_factored_as_if_alone(
        self, driver, shape, dtype, any_tuning, rng
    ):
        matrices = np.array(list(awkward(rng, shape, dtype).values())).reshape(3, 5, *shape)
        result = svd(matrices, lapack_driver=driver)
        for i in np.ndindex(3, 5):
            assert_svd(matrices[i], [x[i] for x in result], full=True)
            alone = svd(matrices[i], lapack_driver=driver).S
            assert np.abs(result.S[i] - alone).max() <= limit(matrices[i]) * alone[0]
