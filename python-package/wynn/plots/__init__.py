"""Plots of fitted estimators and of results. They need matplotlib.

Each draws on ``ax`` or a new figure and returns what it drew on. These
arguments mean the same wherever they stand:

components
    One or two, counted from 0; by default the first two. The axes number the
    dimensions from 1, as papers do.
columns
    Picks some of the columns.
group
    Colours the rows (in :func:`loadings`, the variables). It has a value for
    each, or names a column of ``X``. A number with over 10 values is cut into
    fifths.
top
    How many to label or list, the largest first. By default all, unless they
    are too many to read. ``math.inf`` asks for all.
label_width
    The characters to which long labels are cut, so that they stay distinct.
correction
    "benzecri" or "greenacre" corrects the percentages of an MCA.

Labels are placed when the figure is drawn, so they suit its final size.

>>> import pandas as pd
>>> from wynn import NonlinearPCA, plots
>>> X = pd.DataFrame({"a": [1, 2, 2, 3, 4], "b": [2, 1, 3, 3, 4],
...                   "c": [0.5, 0.1, 0.9, 0.2, 0.4]})
>>> plots.loadings(NonlinearPCA().fit(X)).get_title()
'Loadings'
"""

try:
    from matplotlib import pyplot  # noqa: F401
except ImportError as error:
    raise ImportError("wynn.plots needs matplotlib; install it") from error

from ._categories import categories
from ._curves import convergence, ranks, scree, selection, smoothing
from ._maps import biplot, loadings, scores
from ._mca import contributions, variables
from ._permutations import dimensions, significance
from ._results import balance, intervals, weights
from ._sparse import sparsity, sparsity_path
from ._transformations import transformations

__all__ = [
    "balance", "biplot", "categories", "contributions", "convergence",
    "dimensions", "intervals", "loadings", "ranks", "scores", "scree",
    "selection", "significance", "smoothing", "sparsity", "sparsity_path",
    "transformations", "variables", "weights",
]
