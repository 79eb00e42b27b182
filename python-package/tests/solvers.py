"""A small fit of every kind, and what a user does with it.

The data need no random numbers, so they are the same in every release.
"""

import numpy as np
import pandas as pd

import wynn

ROW, COLUMN = np.ogrid[1:41, 1:6]
POLL = pd.DataFrame(
    np.round(3 + np.sin(ROW) + np.sin(ROW * ROW * COLUMN)), columns=[*"abcde"])
GAPS = POLL.assign(a=POLL.a.mask(POLL.index % 4 == 3))


def scores(fit):
    return fit.transform(POLL[:5])


SOLVERS = {
    "nonlinear": (lambda: wynn.NonlinearPCA(starts=2).fit(GAPS), scores),
    "partial": (lambda: wynn.NonlinearPCA().partial_fit(POLL), scores),
    "counts": (
        lambda: wynn.NonlinearPCA().count(POLL),
        lambda fit: wynn.NonlinearPCA().fit(fit + fit).loss_),
    "selection": (
        lambda: wynn.select_variables(POLL),
        lambda fit: fit.models[3].predict(POLL)),
    "selector": (lambda: wynn.VariableSelector(3).fit(POLL), scores),
    "sparse": (lambda: wynn.OrthogonalSparsePCA(2).fit(POLL), scores),
    "covariance": (
        lambda: wynn.SparseEigenCovariance(2).fit(POLL),
        lambda fit: fit.score(POLL)),
    "weighted": (lambda: wynn.WeightedPCA(ridge=1).fit(GAPS), scores),
    "majorization": (
        lambda: wynn.wpca(POLL, "poisson", 1),
        lambda fit: fit.convergence_rate()),
    "nonresponse": (
        lambda: wynn.nonresponse_weights("a ~ b", GAPS, groups=1),
        lambda fit: fit.weights),
    "bartlett": (
        lambda: wynn.bartlett_deviance(
            POLL[["b", "c"]], 5 + POLL.a, [15] * 40, replicates=99),
        lambda fit: fit.bootstrap_pvalue),
}


def answer(kind):
    solve, use = SOLVERS[kind]
    return np.asarray(use(solve())).tolist()
