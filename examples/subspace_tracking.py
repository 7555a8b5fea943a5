"""Track the signal subspace of a sensor array while sources come, move and go.

A line of sensors hears a few narrowband sources. Each snapshot is a row, and a ULV decomposition
of the latest rows gives the number of sources (its rank) and their bearings (by MUSIC, which looks
for the directions that are orthogonal to its null space).
"""

import numpy as np

import pysvd

SENSORS, WINDOW, NOISE = 24, 60, 0.05
# When each source starts and stops, and its bearing in degrees at those times.
SOURCES = [(0, 1200, -40, -37), (200, 800, 10, 12), (400, 1000, 35, 33), (600, 700, -10, -10)]
GRID = np.linspace(-90, 90, 1801)


def bearings_at(time: int) -> list[float]:
    return sorted(
        float(np.interp(time, [start, stop], [first, last]))
        for start, stop, first, last in SOURCES
        if start <= time < stop
    )


def responses(bearings: list[float] | np.ndarray) -> np.ndarray:
    """A row for each bearing: the phases at sensors half a wavelength apart."""
    return np.exp(1j * np.pi * np.outer(np.sin(np.radians(bearings)), np.arange(SENSORS)))


def snapshot(time: int, rng: np.random.Generator) -> np.ndarray:
    def gaussian(count: int) -> np.ndarray:
        return rng.standard_normal((count, 2)) @ [1, 1j] / np.sqrt(2)

    heard = bearings_at(time)
    return gaussian(len(heard)) @ responses(heard) + NOISE * gaussian(SENSORS)


def estimate_bearings(f: pysvd.UTVDecomposition) -> list[float]:
    leak = np.linalg.norm(responses(GRID) @ f.null_space(), axis=1)
    dips = 1 + np.flatnonzero((leak[1:-1] < leak[:-2]) & (leak[1:-1] < leak[2:]))
    return sorted(GRID[dips[np.argsort(leak[dips])[: f.rank]]])


def listed(bearings: list[float]) -> str:
    return " ".join(f"{bearing:6.1f}" for bearing in bearings).ljust(7 * len(SOURCES))


def main() -> None:
    rng = np.random.default_rng(0)
    noise_norm = NOISE * (np.sqrt(WINDOW) + np.sqrt(SENSORS))
    f = pysvd.ulv([snapshot(time, rng) for time in range(WINDOW)], tol=3 * noise_norm)
    print(f"time rank  {'true bearings':28} {'estimated':28} sine to the SVD's subspace")
    for time in range(WINDOW, 1200):
        f.append_row(snapshot(time, rng))
        f.remove_row()
        if time % 100 == 80:
            true, found = listed(bearings_at(time)), listed(estimate_bearings(f))
            print(f"{time:4} {f.rank:4}  {true} {found} <= {f.bounds().sin_right:.0e}")


if __name__ == "__main__":
    main()
