"""Fast PCA for ordinal, nominal, weighted and incomplete data."""

from ._bootstrap import BootstrapResult
from ._native import info
from ._nonlinear_pca import NonlinearPCA

__all__ = ["BootstrapResult", "NonlinearPCA", "info"]

# Pickles name a class by its module, so give them the public one.
for _public in (BootstrapResult, NonlinearPCA):
    _public.__module__ = __name__
