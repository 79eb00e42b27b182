"""OrthogonalSparsePCA beside scikit-learn's SparsePCA, on 400 x 2000 data."""

import time

import numpy as np
from sklearn.decomposition import SparsePCA

from wynn import OrthogonalSparsePCA

rng = np.random.default_rng(1)
truth = np.kron(np.eye(5, 20), np.full(100, 0.1))
scores = rng.normal(size=(400, 5)) * np.sqrt(np.arange(500, 0, -100) - 1)
X = scores @ truth + rng.normal(size=(400, 2000))
OrthogonalSparsePCA().fit(X[:, :10])

print("| estimator | s | wrong zeros | least inner product |")
print("| --- | --- | --- | --- |")
for estimator in (SparsePCA(5, random_state=0),
                  SparsePCA(5, alpha=5, random_state=0),
                  OrthogonalSparsePCA(5)):
    start = time.perf_counter()
    found = estimator.fit(X).components_
    seconds = time.perf_counter() - start
    found = found[abs(truth @ found.T).argmax(axis=1)]
    wrong = ((found != 0) != (truth != 0)).sum()
    least = abs((found * truth).sum(axis=1)).min()
    print(f"| `{estimator}` | {seconds:.3g} | {wrong} | {least:.4f} |")
