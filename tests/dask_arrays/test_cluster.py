import dask.array as da
import numpy as np
import pytest
from distributed import Client, LocalCluster
from matrices import with_values

import pysvd

WORKER_MEMORY = 400 * 2**20
ROWS, COLUMNS = 2**16, 8  # Of a chunk.
SCALES = 10.0 ** -np.arange(0, 8 * COLUMNS, 8)


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            memory_limit=WORKER_MEMORY,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            worker_dashboard_address=None,
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def known_matrix(chunks):
    """A matrix with orthogonal columns, and their norms, which are its singular values."""
    scales, shape = SCALES[::-1], (ROWS, COLUMNS)

    def walsh_functions(weight):
        bits = np.arange(shape[0])[:, None] >> np.arange(shape[1]) & 1
        return (1 - 2 * bits) * (weight * scales)

    weights = 1.0 + np.arange(chunks)
    matrix = da.from_array(weights, 1).map_blocks(
        walsh_functions, new_axis=1, chunks=shape, dtype=float
    )
    return matrix, SCALES * np.sqrt(ROWS * (weights @ weights))


def test_a_matrix_four_times_the_memory_of_all_workers(client):
    matrix, exact = known_matrix(800)
    assert matrix.nbytes >= 4 * 2 * WORKER_MEMORY
    before = client.run(lambda dask_worker: dask_worker.id)
    np.testing.assert_allclose(pysvd.svdvals(matrix).compute(), exact, rtol=1e-13)
    assert client.run(lambda dask_worker: dask_worker.id) == before, "a worker was restarted"


def test_the_vectors(client):
    matrix, _ = known_matrix(9)
    u, s, vh = pysvd.svd(matrix)
    gram, error = client.compute([u.T @ u, abs(u * s @ vh - matrix).max()], sync=True)
    np.testing.assert_allclose(gram, np.eye(COLUMNS), atol=1e-12)
    assert error < 1e-11


def test_the_leading_triplets_of_a_matrix_that_is_large_both_ways(client):
    """Of a Kronecker product, whose values and vectors are products of those of its factors."""
    rng, order, side = np.random.default_rng(0), 14, 1480
    outer, inner = [1, 1 / 2, 1 / 3], [1, 1 / 5, 1e-3]
    weights = with_values(rng, (order, order), outer)
    tile = with_values(rng, (side, side), inner)
    matrix = da.map_blocks(
        np.multiply,
        da.from_array(weights, 1),
        da.from_delayed(client.scatter(tile), tile.shape, float),
        chunks=(side, side),
        meta=tile[:0, :0],
    )
    assert matrix.nbytes >= 4 * 2 * WORKER_MEMORY
    before = client.run(lambda dask_worker: dask_worker.id)
    result = pysvd.truncated_svd(matrix, 4)
    assert (result.U.chunks[0], result.Vh.chunks[1]) == matrix.chunks
    u, s, vh = client.compute(list(result), sync=True)
    assert client.run(lambda dask_worker: dask_worker.id) == before, "a worker was restarted"

    exact = np.sort(np.outer(outer, inner), axis=None)[::-1]
    np.testing.assert_allclose(s, exact[:4], rtol=0, atol=1e-13)
    np.testing.assert_allclose(result.info.error, np.linalg.norm(exact[4:]), rtol=1e-12)
    for q in (u, vh.T):
        np.testing.assert_allclose(q.T @ q, np.eye(4), atol=1e-13)
    images = weights @ vh.reshape(4, order, side) @ tile.T
    assert np.linalg.norm(images.reshape(4, -1) - (u * s).T) < 1e-13
