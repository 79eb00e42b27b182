"""Nonlinear PCA as a scikit-learn estimator."""

import warnings
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeVar, Union

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import TransformerMixin

from . import _counts, _dask, _native, _permutation, _scoring
from ._bootstrap import BootstrapResult, label_intervals
from ._captions import with_label_columns
from ._diagnosis import label_arguments, smooth_argument
from ._estimator import Estimator
from ._fitted import Fitted
from ._nonlinear_results import NonlinearResults
from ._progress import progress_bar
from ._seed import core_seed
from ._specification import (
    PARAMETER_NAMES, core_columns, core_weights, specify,
)
from ._table import read_table
from ._values import Floats

T = TypeVar("T")
PerColumn = Union[T, Mapping[Any, T], None]


class NonlinearPCA(NonlinearResults, TransformerMixin, Estimator):
    """PCA that also finds the best numbers for each column's categories.

    This is categorical PCA: PRINCIPALS, or PRINCALS and HOMALS where columns
    are multiple nominal. A dict by column may leave columns out; its keys are
    names, or positions for an array, and None for all other columns. Gifi's
    letters serve for ``missing`` and ``ties`` too.

    Parameters
    ----------
    n_components : int, default 2
    levels : str or dict by column, optional
        "numeric", "ordinal", "nominal" or "multiple_nominal". Left out, an
        ordered categorical is ordinal; an unordered one, a boolean and text
        are nominal; numbers (also as text) are ordinal if they are whole with
        at most 20 distinct values, and otherwise numeric.
    accel : {"auto", "none", "vepsilon"}, default "auto"
        Safeguarded quasi-Newton steps, plain ALS, or vector epsilon.
    tol : float, default 1e-8
        On ``loss_``; for "vepsilon", on the squared step.
    max_iter : int, default 10000
    missing : str, default "auto"
        NaN, None, NA and blank text are missing. They form one more
        "category"; or take the column's "mean"; or each is free
        ("multiple"); or they take the "average" of the basis; or no part in
        the loss ("passive"); or their rows are left out of the fit
        ("listwise"). "auto" is "category", unless those categories then
        carry a component: it is then "mean", with a warning.
    ties : {"secondary", "primary", "tertiary"}, default "secondary"
        Whether equal ordinal values stay equal, may part, or are ordered in
        the mean only.
    degrees : int or dict by column, optional
        Makes the transformation a B-spline: monotone if the level is ordinal
        (the default then), free if it is nominal.
    knots : int, list or dict of these by column, optional
        The spline's interior knots, or how many to put at quantiles.
    copies : int or dict by column, optional
        Uncorrelated transformations per column. The default is
        ``n_components`` if multiple nominal, else 1.
    supplementary : list of columns, optional
        Columns that are fitted to the solution without influencing it.
    rotation : {"varimax", "promax"}, optional
    unseen : {"error", "missing"}, default "error"
        What becomes of a new label, or a new value of a nominal column. Other
        new numbers interpolate.
    starts, seed : int, default 1
        Starts after the first are random, and the best is kept.
    threads : int, optional
        The most threads to use. It affects only rounding.
    na_values : number, str, list or dict of these by column, optional
        Codes or labels that mean missing, in the fit and in new rows.
    order : list, list of lists or dict by column, optional
        The labels of a text scale from low to high, for all the columns that
        use them. They are then ordinal.
    smooth : float, dict by column or "auto", optional
        A penalty on the bends of ordinal transformations: 0 is none, and a
        large one makes them linear. "auto" cross-validates it. Left out it
        is 0, but if rare values then carry a component, the columns whose
        level was not given are smoothed, with a warning.
    init : array of shape (n_samples, n_components), optional
        Object scores for the first start, in place of the standardised data.
    signs : array of shape (n_samples, n_components), optional
        Scores, such as those of an earlier fit, with which each component is
        signed to correlate positively. Left out, its largest loading is
        positive.
    random_state : int, RandomState or Generator, optional
        Takes the place of ``seed``. None leaves it to ``seed``.

    Attributes
    ----------
    eigenvalues_ : ndarray of shape (n_components,)
        Before any rotation. ``spectrum_`` has all of them.
    explained_variance_, explained_variance_ratio_ : ndarray
        The variance accounted for by each component, after any rotation.
    loss_ : float
        The residual sum of squares of the quantified table.
    n_iter_ : int
        Evaluations of the ALS map, rejected ones too.
    converged_ : bool
    levels_ : dict
        The level used for each column.
    start_losses_ : ndarray of shape (starts,)
    n_features_in_, feature_names_in_
        As in scikit-learn.

    The labelled results are the properties ``loadings_``,
    ``quantifications_``, ``category_points_``, ``vaf_``, ``alpha_``,
    ``correlations_``, ``component_correlations_``, ``coef_`` and ``trace_``.
    :mod:`wynn.plots` draws them. ``missing_``, ``smooth_`` and ``smooth_cv_``
    record the rules that the fit took, and :meth:`diagnose` why.

    Examples
    --------
    >>> import pandas as pd
    >>> from wynn import NonlinearPCA
    >>> X = pd.DataFrame({"rating": [1, 2, 2, 3, 4, 4],
    ...                   "price": [1.5, 2.0, 3.5, 3.0, 9.0, 7.5],
    ...                   "shop": list("aabbcc")})
    >>> pca = NonlinearPCA(n_components=1).fit(X)
    >>> pca.levels_
    {'rating': 'ordinal', 'price': 'numeric', 'shop': 'nominal'}
    >>> pca.transform(X).shape
    (6, 1)
    """

    _allows_missing = True

    def __init__(
        self, n_components: int = 2, levels: PerColumn[str] = None,
        accel: str = "auto", tol: float = 1e-8, max_iter: int = 10000, *,
        missing: str = "auto", ties: str = "secondary",
        degrees: PerColumn[int] = None,
        knots: PerColumn[int | Sequence[float]] = None,
        copies: PerColumn[int] = None,
        supplementary: Sequence[Hashable] | None = None,
        rotation: str | None = None, unseen: str = "error", starts: int = 1,
        seed: int = 1, threads: int | None = None, na_values: Any = None,
        order: Any = None, smooth: str | PerColumn[float] = None,
        init: Any = None, signs: Any = None, random_state: Any = None,
    ) -> None:
        self.n_components = n_components
        self.levels = levels
        self.accel = accel
        self.tol = tol
        self.max_iter = max_iter
        self.missing = missing
        self.ties = ties
        self.degrees = degrees
        self.knots = knots
        self.copies = copies
        self.supplementary = supplementary
        self.rotation = rotation
        self.unseen = unseen
        self.starts = starts
        self.seed = seed
        self.threads = threads
        self.na_values = na_values
        self.order = order
        self.smooth = smooth
        self.init = init
        self.signs = signs
        self.random_state = random_state

    def fit(
        self, X: Any, y: object = None, sample_weight: Any = None
    ) -> "NonlinearPCA":
        """Fits a DataFrame, an array, a Dask DataFrame or :class:`Counts`.

        A row of weight 0 is supplementary.
        """
        self._fit(X, sample_weight)
        return self

    def count(self, X: Any, sample_weight: Any = None) -> _counts.Counts:
        """The counts of a block of rows, to add to others and fit later.

        A continuous column can then be numeric, or have degrees 0 (bins) or
        1 with a list of knots. Other columns may have up to 1024 values.
        """
        if _dask.is_dask_frame(X):
            return _dask.count_partitions(self.get_params(), X, sample_weight)
        return _counts.count(vars(self), read_table(X), sample_weight)

    def partial_fit(
        self, X: Any, y: object = None, sample_weight: Any = None
    ) -> "NonlinearPCA":
        """Adds a block of rows to ``counts_``, and fits all rows so far.

        While those cannot be fitted, as with a constant column, it warns.
        """
        earlier = getattr(self, "counts_", None)
        counts = _counts.count(
            vars(self), read_table(X), sample_weight, earlier)
        if earlier is None and hasattr(self, "_stored"):
            if len(counts._names) != self.n_features_in_:
                self.transform(X)
            warnings.warn(
                "partial_fit starts anew, since fit kept no counts; use "
                "partial_fit for the first block too", stacklevel=2)
        counts = earlier + counts if earlier else counts
        for name in [x for x in vars(self) if x[-1] == "_" or x == "_stored"]:
            delattr(self, name)
        try:
            self._fit(counts, None)
        except ValueError as error:
            self.counts_ = counts
            warnings.warn(f"there is no fit yet: {error}", stacklevel=2)
        return self

    def fit_transform(
        self, X: Any, y: object = None, sample_weight: Any = None
    ) -> Any:
        """Fits, and returns the object scores of the same rows."""
        if isinstance(X, _counts.Counts):
            raise ValueError("counts have no rows to score; use fit")
        columns = self._fit(X, sample_weight)
        if _dask.is_dask_frame(X):
            return _dask.map_partitions(
                X, self._fitted, "scores", "missing", self.threads, False)
        return self._fitted.apply(
            columns, "scores", "missing", self.threads, warns=False)

    def transform(self, X: Any) -> Any:
        """The object scores, with mean 0 and mean square 1 in the fit.

        The columns of a DataFrame are matched by name. A Dask DataFrame
        gives a lazy one.
        """
        fit = self._fitted
        if _dask.is_dask_frame(X):
            return _dask.map_partitions(
                X, fit, "scores", self.unseen, self.threads)
        columns = fit.recode(read_table(X), self.unseen, all_needed=False)
        return fit.apply(columns, "scores", self.unseen, self.threads)

    def inverse_transform(self, X: Any) -> Any:
        """From scores back to the table, in the data's own categories.

        A cell takes the category whose quantification is nearest to the
        scores times the loadings, and the middle one of several that the fit
        pooled. A numeric column of numbers takes the value on its line. No
        cell is missing. The result is a DataFrame if the fit was given one.
        """
        return _scoring.reconstruct(self._fitted, X, self.threads)

    def quantify(self, X: Any) -> pd.DataFrame:
        """The table with each cell replaced by its quantification."""
        if _dask.is_dask_frame(X):
            return _dask.map_partitions(
                X, self._fitted, "transformed", self.unseen, self.threads)
        fit, table = self._fitted, read_table(X)
        columns = fit.recode(table, self.unseen, all_needed=True)
        values = fit.apply(columns, "transformed", self.unseen, self.threads)
        return pd.DataFrame(values, table.index, fit.copy_names())

    def bootstrap(
        self, X: Any, sample_weight: Any = None, *, replicates: int = 1000,
        confidence: float = 0.95, seed: int = 1, resample: str = "auto",
        progress: bool = False, random_state: Any = None,
    ) -> BootstrapResult:
        """Intervals from refits to resampled rows, under the fit's rules.

        Parameters
        ----------
        X, sample_weight
            Those given to :meth:`fit`.
        resample : {"auto", "cases", "rows"}
            Whether weights count cases or are sampling weights of rows.
            "auto" takes whole numbers as counts.
        progress : bool
            Whether to draw a bar on standard error.
        random_state : int, RandomState or Generator, optional
            Takes the place of ``seed``.
        """
        fit, table = self._fitted, read_table(X)
        arguments = {
            **fit.arguments,
            "weights": core_weights(sample_weight, table.rows),
            "data": fit.recode(table, "missing", all_needed=True),
            "replicates": replicates, "confidence": confidence,
            "resample_seed": core_seed(seed, random_state),
            "resample": resample, "threads": self.threads,
        }
        with progress_bar("bootstrap", progress) as listener:
            core = _native.call(
                "wynn_nlpca_bootstrap", arguments, PARAMETER_NAMES, listener)
        estimate, loadings = core["loadings"]["estimate"], fit.core["loadings"]
        if estimate.shape != loadings.shape or not np.allclose(
                estimate, loadings, atol=1e-3):
            raise ValueError(
                "X and sample_weight do not give this fit; pass those that "
                "were given to fit")
        result = label_intervals(core, fit, replicates)
        for frame in (
                result.loadings, result.quantifications,
                result.category_points):
            with_label_columns(frame, fit)
        return result

    def permute_variables(
        self, X: Any, sample_weight: Any = None, *, replicates: int = 199,
        alpha: float = 0.05, adjust: str = "fdr", seed: int = 1,
        random_state: Any = None, resample: str = "auto",
        progress: bool = False,
    ) -> pd.DataFrame:
        """Tests whether each column fits better than an unrelated one would.

        One column at a time is permuted, and the table is fitted again under
        the fit's rules (Linting, van Os and Meulman 2011).

        Parameters
        ----------
        X, sample_weight
            Those given to :meth:`fit`.
        replicates : int, default 199
            For each column.
        alpha : float, default 0.05
        adjust : {"fdr", "holm", "none"}, default "fdr"
            The correction for testing every column; "fdr" is Benjamini and
            Hochberg's.
        seed, random_state, resample, progress
            As in :meth:`bootstrap`.

        Returns
        -------
        DataFrame
            By variable: its ``vaf`` over all components; the replicates'
            mean ``null`` and their quantiles ``lower`` and ``upper`` at
            ``alpha`` and 1 - ``alpha``; ``p_value``, ``p_adjusted`` and
            ``significant``.
        """
        return _permutation.permute_variables(
            self._fitted, X, sample_weight, progress, {
                "replicates": replicates, "alpha": alpha, "adjust": adjust,
                "resample_seed": core_seed(seed, random_state),
                "resample": resample, "threads": self.threads})

    def get_feature_names_out(
        self, input_features: Any = None
    ) -> NDArray[np.object_]:
        """The names of the components."""
        count = len(self._fitted.component_names())
        return self._names_out(count, input_features)

    def _fit(self, X: Any, sample_weight: Any) -> dict[Any, Any]:
        if _dask.is_dask_frame(X):
            X, sample_weight = self.count(X, sample_weight), None
        is_counts = isinstance(X, _counts.Counts)
        table = (
            _counts.stand_in(X, self.na_values) if is_counts
            else read_table(X))
        names = list(table.columns)
        if self.unseen not in ("error", "missing"):
            raise ValueError(
                f"unseen is {self.unseen!r}; give 'error' or 'missing'")
        coded, arguments = specify(vars(self), table)
        arguments["smooth"] = smooth_argument(self.smooth, names)
        arguments.update(label_arguments(coded))
        columns = core_columns(names, [column.cells for column in coded])
        function = "wynn_nlpca_fit_counts" if is_counts else "wynn_nlpca_fit"
        core = _native.call(function, {
            **(_counts.fit_arguments(X, coded) if is_counts
               else {"data": columns}),
            **arguments, "spectrum": True,
            "weights": core_weights(sample_weight, table.rows),
            "threads": self.threads,
        }, PARAMETER_NAMES)

        core["is_weighted"] = sample_weight is not None
        labels = [column.labels for column in coded]
        readings = [column.reading for column in coded]
        fit = Fitted(core, arguments, names, table.is_named, labels, readings)
        fit.forget_unfitted_labels()
        self._publish(fit)
        self.__dict__.pop("counts_", None)
        if is_counts:
            self.counts_ = X
        self._note_outcome(core)
        return columns

    def _publish(self, fit: Fitted) -> None:
        core = fit.core
        self._stored = fit.store()
        self.eigenvalues_: Floats = core["eigenvalues"]
        self.spectrum_: Floats = core["spectrum"]
        self.explained_variance_: Floats = core["explained_variance"]
        self.explained_variance_ratio_: Floats = core["explained_share"]
        self.start_losses_: Floats = core["start_losses"]
        self.loss_: float = core["loss"]
        self.levels_ = dict(zip(fit.names, fit.arguments["levels"]))
        self._note_columns(fit.names)
