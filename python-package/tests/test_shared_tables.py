"""The R tests' files go through every solver here, to the same results.

test-shared-tables.R explains cases.csv and expected.csv.
"""

import warnings
from pathlib import Path

import pandas as pd
import pytest

import wynn

FOLDER = Path(__file__).parents[2] / "r-package/tests/testthat/tables"
CASES = pd.read_csv(FOLDER / "cases.csv", dtype=str, keep_default_na=False)
EXPECTED = pd.read_csv(FOLDER / "expected.csv", index_col=0)


def nonlinear(**options):
    return wynn.NonlinearPCA(1, missing="a", smooth=0, **options)


def from_counts(X, **options):
    pca = nonlinear(**options)
    return pca.fit(pca.count(X[:5]) + pca.count(X[5:])).eigenvalues_[0]


def low_rank(X, **options):
    return wynn.WeightedPCA(1, center=False, tol=1e-12, **options).fit(X)


def new_rows(X, **options):
    pca = low_rank(X, **options)
    return pca.inverse_transform(pca.transform(X.iloc[:, ::-1]))[3, 0]


SCALING = {
    "principals": lambda X, **k: nonlinear(**k).fit(X).eigenvalues_[0],
    "nominal_columns": lambda X, **k: list(
        nonlinear(**k).fit(X).levels_.values()).count("nominal"),
    "counts": from_counts,
    "selection": lambda X, **k: wynn.select_variables(
        X, 1, missing="a", smooth=0, **k).models[2].value,
}
NUMBERS = {
    "low_rank": lambda X, **k: low_rank(X, **k).loss_,
    "new_rows": new_rows,
    "majorization": lambda X, **k: wynn.wpca(X, 1, 1, tol=1e-12, **k).loss,
    "imputation": lambda X, **k: wynn.PCAImputer(**k).fit(X).scale_[0],
    "sparse": lambda X, **k: wynn.OrthogonalSparsePCA(
        **k).fit(X).eigenvalues_[0],
    "covariance": lambda X, **k: wynn.SparseEigenCovariance(
        rho=0, **k).fit(X).loss_,
    "nonresponse": lambda X, **k: wynn.nonresponse_weights(
        "a ~ c + d", X, method="auxiliary", **k).mean,
    "bartlett": lambda X, na_values: wynn.bartlett_deviance(
        X[["c"]].assign(one=1), X["a"], [6] * len(X),
        na_values=na_values or []).deviance,
}


def outcome(solver, X, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            result = solver(X, **options)
        except ValueError as error:
            return f"error: {error}"
    messages = [x.message for x in caught if x.category is UserWarning]
    return f"warning: {messages[0]}" if messages else result


def assert_outcome(found, name, like, message):
    if not message and pd.isna(EXPECTED.loc[name, like]):
        message = "error: missing"
    if message:
        kind, words = message.split(": ", 1)
        assert str(found).startswith(kind) and words in found, (name, found)
    else:
        assert found == pytest.approx(EXPECTED.loc[name, like], 1e-5), name


def assert_outcomes(
    X, like, na_values=None, order=None, scaling="", numbers=""
):
    for name, solver in SCALING.items():
        found = outcome(solver, X, na_values=na_values, order=order)
        assert_outcome(found, name, like, scaling)
    for name, solver in NUMBERS.items():
        if X.shape[1] > 1 or name not in ("nonresponse", "bartlett"):
            found = outcome(solver, X, na_values=na_values)
            assert_outcome(found, name, like, numbers)


def listed(text):
    return text.split("|") if text else None


@pytest.mark.parametrize("case", list(CASES.itertuples()), ids=CASES["file"])
def test_every_solver_reads_a_file_as_in_r(case):
    as_text = {"dtype": str, "keep_default_na": False}
    for types in [as_text, {}] if case.like else [as_text]:
        X = pd.read_csv(
            FOLDER / f"{case.file}.csv", sep=case.sep.replace("tab", "\t"),
            encoding=case.encoding.removesuffix("-BOM"), **types)
        assert_outcomes(
            X, case.like, listed(case.na_values), listed(case.order),
            case.scaling, case.numbers)


def test_every_solver_reads_stata_and_excel_files(tmp_path):
    coded = pd.read_csv(FOLDER / "gaps-coded.csv")
    labels = {1: "Low", 5: "High", 99: "Refused", -8: "Skipped"}
    coded.to_stata(
        tmp_path / "a.dta", write_index=False, value_labels={"a": labels})
    X = pd.read_stata(tmp_path / "a.dta", convert_categoricals=False)
    assert_outcomes(X, "gaps", [99, -8])
    X = X.copy()
    X.attrs["value_labels"] = {"a": labels}
    assert_outcomes(X, "gaps", ["Refused", "Skipped"])

    worded = pd.read_csv(FOLDER / "gaps-worded.csv")
    worded["a"] = [int(x) if x.isdigit() else x for x in worded["a"]]
    worded.to_excel(tmp_path / "a.xlsx", index=False)
    assert_outcomes(pd.read_excel(tmp_path / "a.xlsx"), "gaps", "Refused")
