"""Fast PCA for ordinal, nominal, weighted and incomplete data."""

from ._bartlett import BartlettResult, bartlett_deviance
from ._bootstrap import BootstrapResult
from ._counts import Counts
from ._dimensions import DimensionChoice, choose_ndim
from ._imputer import PCAImputer
from ._majorization import MajorizationResult, mbound, wpca
from ._mca import MCA
from ._native import info
from ._nonlinear_pca import NonlinearPCA
from ._nonresponse import NonresponseResult, nonresponse_weights
from ._selection import ModifiedPCA, Selection, select_variables
from ._selector import VariableSelector
from ._sparse import OrthogonalSparsePCA, SparseEigenCovariance
from ._weighted_pca import WeightedPCA

__all__ = [
    "BartlettResult", "BootstrapResult", "Counts", "MCA", "MajorizationResult",
    "ModifiedPCA", "NonlinearPCA", "NonresponseResult", "OrthogonalSparsePCA",
    "PCAImputer", "Selection", "SparseEigenCovariance", "VariableSelector",
    "WeightedPCA", "bartlett_deviance", "info", "mbound",
    "nonresponse_weights", "select_variables", "wpca",
    "DimensionChoice", "choose_ndim",
]

# Pickles name a class by its module, so give them the public one.
for _name in __all__:
    globals()[_name].__module__ = __name__
