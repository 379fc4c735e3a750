"""The shared numerical helpers, against calculus and against dense algebra."""

import numpy as np
from numpy.testing import assert_allclose

from fishlib._numerics import banded
from fishlib._numerics.differences import slope, slopes_along
from fishlib._numerics.least_squares import slopes, standard_errors


def test_finite_differences_agree_with_calculus():
    def product_and_square(trials):
        return np.column_stack([trials[:, 0] * trials[:, 1], trials[:, 0] ** 2])

    x, jacobian = np.array([2.0, 3.0]), np.array([[3, 2], [4, 0]])
    assert_allclose(slopes(product_and_square, x), jacobian, atol=1e-8)
    one_sided = slopes_along(product_and_square, x, np.eye(2), at_x=np.array([6, 4]))
    assert_allclose(one_sided, jacobian.T, atol=1e-5)
    assert_allclose(slope(np.sin, x), np.cos(x))
    assert_allclose(slope(np.exp, 0.0), 1)


def test_standard_errors_agree_with_the_plain_inverse():
    jacobian = np.random.default_rng(1).normal(size=(9, 3))
    expected = 0.5 * np.sqrt(np.linalg.inv(jacobian.T @ jacobian).diagonal())
    assert_allclose(standard_errors(jacobian, 0.5), expected)
    assert np.isinf(standard_errors(jacobian[:, [0, 1, 1]], 0.5)).all()


def test_a_band_agrees_with_the_dense_matrix():
    blocks, width = 5, 2
    term = np.arange(2 * width)[:, None] + width * np.arange(blocks - 1)
    factors = np.random.default_rng(1).normal(size=(blocks - 1, 2 * width, 6))
    hessians = np.einsum("eik,ejk->ije", factors, factors)
    dense = np.zeros((blocks * width, blocks * width))
    np.add.at(dense, (term[:, None], term), hessians)

    band = banded.Band((blocks, width), [term])
    root = banded.root_of(band.add_up([hessians]))
    right = np.arange(len(dense), dtype=float)
    assert_allclose(banded.solve(root, right), np.linalg.solve(dense, right))
    assert_allclose(banded.log_determinant(root), np.linalg.slogdet(dense)[1])
    [covariances] = band.for_each_term(band.inverse(root))
    assert_allclose(covariances, np.linalg.inv(dense)[term[:, None], term])
    assert banded.root_of(-band.add_up([hessians])) is None
