"""Multiple correspondence analysis as a scikit-learn estimator."""

import functools
import numbers
import warnings
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import TransformerMixin
from sklearn.utils.validation import check_is_fitted

from . import _counts, _dask, _native
from ._captions import with_label_columns
from ._diagnosis import label_arguments
from ._estimator import Estimator
from ._foreign import from_foreign
from ._mca_arguments import (
    column_roles, counting_parameters, encode, exclusions,
)
from ._mca_fitted import FittedMca
from ._reading import Coded
from ._specification import PARAMETER_NAMES, core_columns, core_weights
from ._table import Table, distinct_names, read_table
from ._values import Floats, Output


class MCA(TransformerMixin, Estimator):
    """Multiple correspondence analysis: principal axes of categorical data.

    Each distinct value of a column is a category. The numbers are those of
    FactoMineR's ``MCA``, with shares in place of percentages, and none
    depends on ``n_components``. It warns if rare categories or missing cells
    carry an axis, and of columns that are no categories.

    Parameters
    ----------
    n_components : int, default 2
        Beyond the rank of the table it is lowered, with a warning.
    missing : {"category", "exclude", "listwise"}, default "category"
        Missing cells form a category; or one that is excluded; or their rows
        are supplementary.
    exclude : label, list or dict of these by column, optional
        Categories that take no part in the axes (specific MCA). NaN stands
        for the missing cells. In a dict the key None is for all columns.
    min_share : float, default 0
        Categories with a smaller share of the weight are excluded too.
    supplementary, supplementary_numeric : list of columns, optional
        Columns that have no say in the axes. The categories of the first are
        placed on them, and the second are correlated with them.
    unseen : {"warn", "error", "missing"}, default "warn"
        A category that the fit did not have is missing with a warning, an
        error, or just missing. A missing cell takes its column's missing
        category, or its average if the fit had none.
    spectrum : bool, optional
        Whether to find all eigenvalues; by default if there are at most 2000.
    threads : int, optional
        The most threads to use. It affects only rounding.
    na_values : number, str, list or dict of these by column, optional
        Codes or labels that mean missing, in the fit and in new rows.
    order : list, list of lists or dict by column, optional
        The labels of a text scale from low to high. It orders the results.

    Attributes
    ----------
    n_components_ : int
    eigenvalues_ : ndarray of shape (n_components_,)
        ``spectrum_`` has all that were found, and ``total_inertia_`` is the
        sum of all.
    explained_variance_ratio_ : ndarray of shape (n_components_,)
        Their shares of the total inertia, which are low by construction.
    greenacre_ratio_, benzecri_ratio_ : ndarray of shape (n_components_,)
        The corrected shares. Benzecri's is None if it needs eigenvalues that
        were not found.
    n_samples_, total_weight_ : float
        Of the rows that make the axes.
    converged_ : bool
    n_features_in_, feature_names_in_
        As in scikit-learn.

    The labelled results are properties: ``inertia_``; ``loadings_``,
    ``category_coordinates_``, ``category_contributions_``, ``category_cos2_``
    and ``category_test_values_``; ``supplementary_coordinates_``,
    ``supplementary_cos2_``, ``supplementary_test_values_`` and
    ``supplementary_correlations_``; ``eta2_``; and ``row_coordinates_``,
    ``row_contributions_``, ``row_cos2_`` and ``row_masses_``.

    Examples
    --------
    >>> import pandas as pd
    >>> from wynn import MCA
    >>> X = pd.DataFrame({"drink": ["tea", "tea", "beer", "beer", "wine"],
    ...                   "place": ["home", "home", "pub", "home", "pub"]})
    >>> mca = MCA(n_components=1).fit(X)
    >>> mca.explained_variance_ratio_.round(3)
    array([0.588])
    >>> mca.transform(X).shape
    (5, 1)
    """

    _allows_missing = True

    def __init__(
        self, n_components: int = 2, *, missing: str = "category",
        exclude: Any = None, min_share: float = 0.0,
        supplementary: Sequence[Hashable] | None = None,
        supplementary_numeric: Sequence[Hashable] | None = None,
        unseen: str = "warn", spectrum: bool | None = None,
        threads: int | None = None, na_values: Any = None, order: Any = None,
    ) -> None:
        self.n_components = n_components
        self.missing = missing
        self.exclude = exclude
        self.min_share = min_share
        self.supplementary = supplementary
        self.supplementary_numeric = supplementary_numeric
        self.unseen = unseen
        self.spectrum = spectrum
        self.threads = threads
        self.na_values = na_values
        self.order = order

    def fit(
        self, X: Any, y: object = None, sample_weight: Any = None
    ) -> "MCA":
        """Fits a DataFrame, an array, a Dask DataFrame or :class:`Counts`.

        A row of weight 0 is supplementary.
        """
        self._fit(X, sample_weight)
        return self

    def fit_transform(
        self, X: Any, y: object = None, sample_weight: Any = None
    ) -> Any:
        """Fits, and returns the coordinates of the same rows."""
        if isinstance(X, _counts.Counts):
            raise ValueError("counts have no rows to place; use fit")
        self._fit(X, sample_weight)
        if _dask.is_dask_frame(X):
            return _dask.map_partitions(
                X, self._fitted, "row_coordinates", "missing", self.threads,
                False)
        return self._fitted.core["row_coordinates"].copy()

    def count(self, X: Any, sample_weight: Any = None) -> _counts.Counts:
        """The counts of a block of rows, to add to others and fit later.

        A column may have up to 1024 categories.
        """
        is_lazy = _dask.is_dask_frame(X)
        table = None if is_lazy else read_table(X)
        names = distinct_names(list((table or X).columns))
        parameters = counting_parameters(vars(self), names)
        if table is None:
            return _dask.count_partitions(parameters, X, sample_weight)
        return _counts.count(parameters, table, sample_weight)

    def transform(self, X: Any) -> Any:
        """The rows' principal coordinates.

        Their variances in the fit are the eigenvalues. The columns of a
        DataFrame are matched by name. A Dask DataFrame gives a lazy one.
        """
        return self._place(X, "row_coordinates")

    def cos2(self, X: Any) -> pd.DataFrame:
        """The share of each row's squared distance that each axis shows."""
        X = from_foreign(X)
        values = self._place(X, "row_cos2")
        if _dask.is_dask_frame(X):
            return values
        return self._fitted.by_component(values, read_table(X).index)

    def summary(self) -> pd.DataFrame:
        """What a paper reports of every category.

        Returns
        -------
        DataFrame
            By variable and category: its ``role`` ("active", "excluded" or
            "supplementary"), its weight ``n``, and for each component the
            coordinate, contribution, squared cosine and test value. SPSS's or
            Stata's labels are added if the DataFrame had them.
        """
        fit = self._fitted
        table = fit.summary()
        keys = with_label_columns(table.index.to_frame(index=False), fit)
        return table.assign(
            **{name: keys[name].to_numpy() for name in keys.columns[2:]})

    def get_feature_names_out(
        self, input_features: Any = None
    ) -> NDArray[np.object_]:
        """The names of the components."""
        count = len(self._fitted.component_names())
        return self._names_out(count, input_features)

    @property
    def inertia_(self) -> pd.DataFrame:
        """Each eigenvalue that was found, with its shares, raw and corrected.

        The index counts the axes from 1.
        """
        core = self._fitted.core
        return pd.DataFrame({
            "eigenvalue": core["eigenvalues"],
            "ratio": core["explained_share"],
            "cumulative": core["explained_share"].cumsum(),
            "adjusted": core["adjusted_eigenvalues"],
            "benzecri": core.get("benzecri_share", np.nan),
            "greenacre": core["greenacre_share"],
        }, pd.RangeIndex(1, len(core["eigenvalues"]) + 1, name="dimension"))

    @property
    def category_coordinates_(self) -> pd.DataFrame:
        """The principal coordinates of the categories that make the axes.

        The index is variable and category; NaN stands for the missing cells.
        """
        return self._fitted.by_category("coordinates", "active")

    @property
    def category_contributions_(self) -> pd.DataFrame:
        """Their shares of each eigenvalue, which sum to 1."""
        return self._fitted.by_category("contributions", "active")

    @property
    def category_cos2_(self) -> pd.DataFrame:
        """The share of each one's squared distance that each axis shows."""
        return self._fitted.by_category("cos2", "active")

    @property
    def category_test_values_(self) -> pd.DataFrame:
        """Their test values, which only rank them, as they made the axes."""
        return self._fitted.by_category("test_values", "active")

    @property
    def loadings_(self) -> pd.DataFrame:
        """The correlations of their indicators with the axes."""
        return self._fitted.by_category("loadings", "active")

    @property
    def supplementary_coordinates_(self) -> pd.DataFrame:
        """Of supplementary categories. :meth:`summary` has excluded ones."""
        return self._fitted.by_category("coordinates", "supplementary")

    @property
    def supplementary_cos2_(self) -> pd.DataFrame:
        """The squared cosines of the supplementary categories."""
        return self._fitted.by_category("cos2", "supplementary")

    @property
    def supplementary_test_values_(self) -> pd.DataFrame:
        """Standard normal for a category that is a random draw of the rows."""
        return self._fitted.by_category("test_values", "supplementary")

    @property
    def supplementary_correlations_(self) -> pd.DataFrame:
        """Of the numeric supplementary columns with the axes."""
        fit = self._fitted
        values = fit.core.get("correlations", fit.core["eta2"][:0])
        return fit.by_column(values, fit.columns_in("numeric"))

    @property
    def eta2_(self) -> pd.DataFrame:
        """The share of each axis's variance that each column explains."""
        fit = self._fitted
        return fit.by_column(fit.core["eta2"], list(range(len(fit.names))))

    @property
    def row_coordinates_(self) -> pd.DataFrame:
        """Of all rows that were given to fit, supplementary ones too."""
        return self._by_row("row_coordinates")

    @property
    def row_contributions_(self) -> pd.DataFrame:
        """Their shares of each eigenvalue, which sum to 1."""
        return self._by_row("row_contributions")

    @property
    def row_cos2_(self) -> pd.DataFrame:
        """The share of each row's squared distance that each axis shows."""
        return self._by_row("row_cos2")

    @property
    def row_masses_(self) -> pd.Series:
        """Each row's share of the weight; 0 if it is supplementary."""
        return self._by_row("row_masses").iloc[:, 0].rename("mass")

    @property
    def _fitted(self) -> FittedMca:
        check_is_fitted(self, "_stored")
        return FittedMca(**vars(FittedMca.restore(self._stored)))

    def _by_row(self, name: str) -> pd.DataFrame:
        fit = self._fitted
        if name not in fit.core:
            raise AttributeError(
                f"{name}_ needs the rows, and this fit is from counts; place "
                "rows with transform, or fit in memory")
        values, index = fit.core[name], fit.arguments["index"]
        columns = fit.component_names()[:values.shape[1]]
        return pd.DataFrame(values.copy(), _restored(index), columns)

    def _place(self, X: Any, wanted: str) -> Any:
        fit = self._fitted
        if _dask.is_dask_frame(X):
            return _dask.map_partitions(
                X, fit, wanted, self.unseen, self.threads)
        columns = fit.recode(read_table(X), self.unseen, all_needed=False)
        return fit.apply(columns, wanted, self.unseen, self.threads)

    def _fit(self, X: Any, sample_weight: Any) -> None:
        if self.unseen not in ("warn", "error", "missing"):
            raise ValueError(
                f"unseen is {self.unseen!r}; give 'warn', 'error' or "
                "'missing'")
        if _dask.is_dask_frame(X):
            X, sample_weight = self.count(X, sample_weight), None
        is_counts = isinstance(X, _counts.Counts)
        table = (
            _counts.stand_in(X, self.na_values) if is_counts
            else read_table(X))
        names = list(table.columns)
        roles = column_roles(vars(self), names)
        coded = encode(vars(self), table, roles)
        excluded = exclusions(self.exclude, names, roles, coded)
        arguments = {
            "ndim": self.n_components, "roles": roles, "missing": self.missing,
            "exclude": [
                np.array([k for x in excluded for k in x.codes.get(j, [])])
                for j in range(len(names))] if excluded else None,
            "declared": [x.level in ("nominal", "ordinal") for x in coded],
            "min_share": self.min_share, "spectrum": self.spectrum,
            "weights": core_weights(sample_weight, table.rows),
            "threads": self.threads, **label_arguments(coded),
        }
        if is_counts:
            arguments.update(_counts.fit_arguments(X, coded))
            core = _call("wynn_mca_fit_counts", arguments)
        else:
            core = _fit_rows(table, coded, arguments)
        for exclusion in excluded:
            exclusion.check(core["categories"])

        levels = [x if x == "numeric" else "nominal" for x in roles]
        index = _storable(table.index)
        fit = FittedMca(
            core, {"roles": roles, "levels": levels, "index": index}, names,
            table.is_named, [column.labels for column in coded],
            [column.reading for column in coded])
        fit.forget_unfitted_labels()
        self._publish(fit)
        for message in core["warnings"]:
            warnings.warn(message, stacklevel=3)

    def _publish(self, fit: FittedMca) -> None:
        core, count = fit.core, int(fit.core["ndim"])
        benzecri = core.get("benzecri_share")
        self._stored = fit.store()
        self.n_components_ = count
        self.spectrum_: Floats = core["eigenvalues"].copy()
        self.eigenvalues_: Floats = core["eigenvalues"][:count].copy()
        self.total_inertia_: float = core["total_inertia"]
        self.explained_variance_ratio_ = core["explained_share"][:count].copy()
        self.greenacre_ratio_: Floats = core["greenacre_share"][:count].copy()
        self.benzecri_ratio_: Floats | None = (
            None if benzecri is None else benzecri[:count].copy())
        self.n_samples_ = int(core["rows"])
        self.total_weight_: float = core["total_weight"]
        self.converged_ = bool(core["converged"])
        self._note_columns(fit.names)


_call = functools.partial(_native.call, names=PARAMETER_NAMES)


def _fit_rows(
    table: Table, coded: list[Coded], arguments: Mapping[str, Any]
) -> dict[str, Any]:
    # The core checks ndim. This only keeps a wild one from sizing the outputs.
    asked = arguments["ndim"]
    is_usable = isinstance(asked, numbers.Real) and float(asked) >= 1
    room = int(min(asked, table.rows)) if is_usable else 1
    if room > 50:
        room = min(room, sum(len(pd.unique(x.values)) for x in coded))
    outputs = {
        f"row_{name}": Output.of_shape(table.rows, width) for name, width in [
            ("coordinates", room), ("cos2", room), ("contributions", room),
            ("masses", 1)]}
    data = core_columns(list(table.columns), [x.cells for x in coded])
    core: dict[str, Any] = _call(
        "wynn_mca_fit", {"data": data, **arguments, **outputs})
    for name, output in outputs.items():
        core[name] = output.array[:, :int(core["ndim"])]
    return core


def _storable(index: Any) -> Any:
    """An index as built-in types and arrays."""
    if index is None:
        return None
    if isinstance(index, pd.RangeIndex):
        return [range(index.start, index.stop, index.step)], [index.name]
    levels = [
        index.get_level_values(k).to_numpy() for k in range(index.nlevels)]
    return levels, list(index.names)


def _restored(stored: Any) -> Any:
    if stored is None:
        return None
    levels, names = stored
    if len(levels) > 1:
        return pd.MultiIndex.from_arrays(levels, names=names)
    return pd.Index(levels[0], name=names[0], tupleize_cols=False)
