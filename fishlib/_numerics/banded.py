"""A Hessian H that is zero except in a band along its diagonal.

The variables come in blocks of one width, and each term of a sum joins only variables of one block
and the next. In chapter 16 a block is a year's states. Only the band is stored and worked on, so ten
times the blocks take ten times as long, and not a thousand. The layout is SciPy's: band[i - j, j]
holds H[i, j], for i >= j.
"""

import numpy as np
from numpy.typing import NDArray

from ..equations import Array

Places = NDArray[np.intp]  # positions in a vector


class Band:
    """The band for variables of this `shape`: blocks, and variables in each block."""

    def __init__(self, shape: tuple[int, int], terms: list[Places]) -> None:
        """Find once where each term's second derivatives belong. It has a row for each variable."""
        self.count, self.width = shape
        self.size = self.count * self.width
        self.shape = (2 * self.width, self.size)
        pairs = [np.broadcast_arrays(term[:, None], term) for term in terms]
        self.places = [self._place(i, j) for i, j in pairs]
        # H is symmetric, so what falls above the diagonal is not added again.
        self.lower = np.flatnonzero(np.concatenate([(i >= j).ravel() for i, j in pairs]))
        self.lower_places = np.concatenate([p.ravel() for p in self.places])[self.lower]

        # The same band block by block: a block's variables across, and those and the next block's down.
        i, j = np.indices((2 * self.width, self.width))
        first = self.width * np.arange(self.count)[:, None, None]
        self.in_band = (i >= j) & (first + i < self.size)
        self.block_places = self._place(first + i, first + j)[self.in_band]

    def _place(self, i: Places, j: Places) -> Places:
        """Where H[i, j] is in the flattened band."""
        return np.abs(i - j) * self.size + np.minimum(i, j)

    def add_up(self, hessians: list[Array]) -> Array:
        """H, from the second derivatives of each term."""
        values = np.concatenate([hessian.ravel() for hessian in hessians])[self.lower]
        band = np.bincount(self.lower_places, values, self.shape[0] * self.size)
        return np.asarray(band, dtype=float).reshape(self.shape)

    def inverse(self, root: Array) -> Array:
        """The blocks of the inverse of H, from its Cholesky `root`, from the last block back.

        They hold the covariances of a block's variables with each other, and with the next block's.
        """
        blocks = np.zeros(self.in_band.shape)
        blocks[self.in_band] = root.ravel()[self.block_places]
        undo = np.linalg.inv(blocks[:, : self.width])
        link = blocks[:, self.width :] @ undo
        within, between = undo.transpose(0, 2, 1) @ undo, np.zeros_like(link)
        for b in range(self.count - 2, -1, -1):
            between[b] = -within[b + 1] @ link[b]
            within[b] -= link[b].T @ between[b]
        return np.concatenate([within, between], axis=1)

    def for_each_term(self, blocks: Array) -> list[Array]:
        """From such blocks, the entries for each pair of a term's variables."""
        band = np.zeros(self.shape[0] * self.size)
        band[self.block_places] = blocks[self.in_band]
        return [band[places] for places in self.places]


def root_of(band: Array) -> Array | None:
    """The Cholesky root of H, or None unless H is positive definite, as it is at a minimum."""
    from scipy.linalg import cholesky_banded

    try:
        return np.asarray(cholesky_banded(band, lower=True, check_finite=False))
    except np.linalg.LinAlgError:
        return None


def stiffened_root(band: Array) -> Array | None:
    """The root of H with enough added to its diagonal to make it positive definite, if any is."""
    for extra in 4.0 ** np.arange(-2, 14):
        root = root_of(np.vstack([band[0] + extra, band[1:]]))
        if root is not None:
            return root
    return None


def log_determinant(root: Array) -> float:
    """ln det H. The determinant is the squared product of the root's diagonal."""
    return float(2 * np.log(root[0]).sum())


def solve(root: Array, right: Array) -> Array:
    """The x for which H x = right."""
    from scipy.linalg import cho_solve_banded

    return np.asarray(cho_solve_banded((root, True), right, check_finite=False))
