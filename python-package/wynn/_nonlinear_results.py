"""The labelled results of a fitted NonlinearPCA."""

from collections.abc import Hashable
from typing import Any, Literal, overload

import pandas as pd
from sklearn.utils.validation import check_is_fitted

from . import _scoring, _summary
from ._diagnosis import findings_frame
from ._estimator import trace_frame
from ._fitted import Fitted


class NonlinearResults:
    """Everything here is read from the stored fit, and needs no rows."""

    _stored: dict[str, Any]

    @overload
    def summary(self, as_frame: Literal[False] = False) -> str: ...

    @overload
    def summary(self, as_frame: Literal[True]) -> pd.DataFrame: ...

    def summary(self, as_frame: bool = False) -> Any:
        """The loadings and the variance accounted for.

        Parameters
        ----------
        as_frame : bool, default False
            False gives text to print. It adds SPSS's or Stata's labels if
            the DataFrame had them in its ``attrs``, and says where the sign
            of a loading means nothing.

            True gives the table that a paper reports, indexed by ``term``:
            the loadings, sorted by component and size, with their
            ``communality``; then the variance, its percentages, Cronbach's
            alpha and N, with their totals under ``communality``. The column
            ``section`` tells "active" and "supplementary" variables from
            each "statistic". If all columns are multiple nominal, their
            discrimination measures stand for the loadings.
        """
        fit = self._fitted
        if as_frame:
            return _summary.report_table(fit, self.missing_)
        return _summary.report_text(
            fit, self.missing_, self.loadings_, self.correlations_)

    def scoring_table(self) -> pd.DataFrame:
        """The points that each answer adds to a row's scores.

        Write it with ``to_csv(index=False)``, and anyone can score new rows
        without wynn: look up each cell's points and add them. Where those
        of a missing cell are NaN ("passive" and "listwise"), take the mean
        of the other cells' points, times the number of variables.

        Returns
        -------
        DataFrame
            A line for each ``variable`` that is active and each ``category``,
            with its ``value`` if it is a number, and a column of points for
            each component. The ``rule`` is "missing" for an empty cell and
            for the codes that mean missing. Else it says what other numbers
            get: nothing ("lookup"); points linear between the values and
            level beyond them ("interpolate"); or on the line ("linear").
        """
        return _scoring.scoring_table(self._fitted)

    def diagnose(self) -> pd.DataFrame:
        """What the examination of the fit found, and the weightiest rows.

        Returns
        -------
        DataFrame
            A line for each row, column or category of a finding: its
            ``finding``, ``component``, ``variable``, ``category``, ``row``
            (a position, from 0), ``share`` of the component, whether it was
            ``mended`` by a refit, and the warning's ``message``. The last
            lines, "influential_row", are no warnings.
        """
        fit = self._fitted
        return findings_frame(fit, fit.core)

    @property
    def coef_(self) -> pd.DataFrame:
        """The scoring coefficients: ``quantify(X) @ coef_`` is the scores.

        A row that is missing in every active column scores 0 all the same.
        Under "passive" and "listwise" an incomplete row is prorated: the
        product is multiplied by the number of active columns over that of
        its observed ones. ``intercept_`` is then added.
        """
        fit = self._fitted
        values = fit.describe()["coefficients"]
        return fit.by_component(values, fit.copy_names())

    @property
    def intercept_(self) -> pd.Series:
        """0, unless multiple nominal columns have passive cells."""
        fit = self._fitted
        return pd.Series(fit.describe()["offsets"], fit.component_names())

    @property
    def n_components_(self) -> int:
        """The number of components."""
        return len(self._fitted.core["eigenvalues"])

    @property
    def loadings_(self) -> pd.DataFrame:
        """``correlations_``, except after promax or with passive cells.

        After promax they are the pattern. Passive cells inflate them, even
        beyond 1. For unordered text the sign follows the alphabet, and means
        nothing.
        """
        fit = self._fitted
        return fit.by_component(fit.core["loadings"], fit.copy_names())

    @property
    def correlations_(self) -> pd.DataFrame | None:
        """The correlations of the quantified table with the scores.

        None for passive cells in counts, or in a model of the first release.
        """
        fit = self._fitted
        if "score_correlations" in fit.core:
            values = fit.core["score_correlations"]
            return fit.by_component(values, fit.copy_names())
        if self.missing_ == "passive":
            return None
        return self.loadings_ @ self.component_correlations_

    @property
    def missing_(self) -> str:
        """The rule that the fit took for missing cells; never "auto"."""
        fit = self._fitted
        return str(fit.core.get("missing", fit.arguments["missing"]))

    @property
    def smooth_(self) -> pd.Series:
        """The strength of the penalty that each column was fitted with."""
        fit = self._fitted
        return pd.Series(fit.core.get("smooth", 0.0), fit.names, copy=True)

    @property
    def smooth_cv_(self) -> pd.DataFrame | None:
        """For ``smooth="auto"``: each candidate's variance accounted for."""
        path = self._fitted.core.get("smooth_validation")
        return None if path is None else pd.DataFrame(path, copy=True)

    @property
    def quantifications_(self) -> dict[Hashable, Any]:
        """Per column, a Series by category; a DataFrame if it has copies.

        The category NaN stands for missing.
        """
        fit = self._fitted
        return {
            name: pd.Series(table[:, 0].copy(), fit.categories(j), name=name)
            if table.shape[1] == 1
            else pd.DataFrame(
                table.copy(), fit.categories(j), range(1, table.shape[1] + 1))
            for j, (name, table)
            in enumerate(zip(fit.names, fit.core["quantifications"]))
        }

    @property
    def category_points_(self) -> dict[Hashable, pd.DataFrame]:
        """Per column, its categories in the space of the scores."""
        fit = self._fitted
        return {
            name: fit.by_component(
                fit.core["category_points"][j], fit.categories(j))
            for j, name in enumerate(fit.names)
        }

    @property
    def vaf_(self) -> pd.DataFrame:
        """The variance accounted for, by column and component."""
        fit = self._fitted
        return fit.by_component(fit.core["vaf"], fit.names)

    @property
    def alpha_(self) -> pd.Series:
        """Cronbach's alpha of each component, and in "total"."""
        fit = self._fitted
        index = [*fit.component_names(), "total"]
        return pd.Series(fit.core["alpha"], index, copy=True)

    @property
    def component_correlations_(self) -> pd.DataFrame:
        """The identity, except after promax."""
        fit = self._fitted
        values = fit.core["component_correlations"]
        return fit.by_component(values, fit.component_names())

    @property
    def trace_(self) -> pd.DataFrame:
        """Per evaluation: loss, step norm, rate, and if it was accepted."""
        return trace_frame(self._fitted.core["trace"])

    @property
    def _fitted(self) -> Fitted:
        check_is_fitted(self, "_stored")
        return Fitted.restore(self._stored)
