"""A factorization large enough for MKL's threads, beside libgomp."""

import ctypes

import numpy as np

import wynn

ctypes.CDLL("libgomp.so.1", ctypes.RTLD_GLOBAL)
assert wynn.info()["provider"] == "mkl"
random = np.random.default_rng(1)
X = random.normal(size=(1200, 1000)) + 0.15 * random.normal(size=(1200, 1))
fit = wynn.SparseEigenCovariance(rho=0, threads=2).fit(X)
np.testing.assert_allclose(fit.covariance_, np.cov(X.T), atol=1e-6)
np.testing.assert_allclose(
    fit.covariance_ @ fit.precision_, np.eye(1000), atol=1e-9)
