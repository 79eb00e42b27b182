"""Fast PCA for ordinal, nominal, weighted and incomplete data."""

from ._bootstrap import BootstrapResult
from ._majorization import MajorizationResult, mbound, wpca
from ._native import info
from ._nonlinear_pca import NonlinearPCA
from ._sparse import OrthogonalSparsePCA, SparseEigenCovariance
from ._weighted_pca import WeightedPCA

__all__ = [
    "BootstrapResult", "MajorizationResult", "NonlinearPCA",
    "OrthogonalSparsePCA", "SparseEigenCovariance", "WeightedPCA", "info",
    "mbound", "wpca",
]

# Pickles name a class by its module, so give them the public one.
for _name in __all__:
    globals()[_name].__module__ = __name__
