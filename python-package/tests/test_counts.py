import os
import pickle

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from numpy.testing import assert_allclose
from sklearn.exceptions import NotFittedError

from wynn import NonlinearPCA


@pytest.fixture
def survey(items):
    first = items.iloc[:, 0]
    return items.assign(
        town=["west"] * 100 + ["north", "east", None, "west"] * 50,
        grade=pd.cut(first + items.iloc[:, 1], 3, labels=["lo", "mid", "hi"]),
        income=np.exp(np.sin(np.arange(300)) + first / 3),
        age=np.arange(300) // 12, owner=np.arange(300) % 3 == 0)


def assert_same_fit(found, direct, X):
    assert found.levels_ == direct.levels_
    assert_allclose(found.spectrum_, direct.spectrum_, atol=1e-6)
    assert_allclose(found.transform(X), direct.transform(X), atol=1e-4)


@pytest.mark.parametrize("options", [
    {}, {"missing": "passive", "levels": {"town": "multiple_nominal"}},
    {"degrees": {"income": 0}, "knots": {"income": [2, 4]}},
    {"degrees": {"income": 1}, "knots": {"income": [2, 4]}},
    {"missing": "listwise", "supplementary": "age"},
])
def test_counts_add_in_any_order_and_give_the_fit(survey, options):
    pca, weights = NonlinearPCA(tol=1e-11, **options), np.arange(300) % 5
    a, b, c = (
        pickle.loads(pickle.dumps(pca.count(survey[rows], weights[rows])))
        for rows in (slice(0, 1), slice(1, 90), slice(90, 300)))
    direct = NonlinearPCA(tol=1e-11, **options).fit(survey, None, weights)
    assert_same_fit(pca.fit(c + (a + b)), direct, survey)


def test_partial_fit_reads_a_file_in_chunks(survey, tmp_path):
    survey.to_csv(tmp_path / "survey.csv", index=False)
    pca = NonlinearPCA()
    with pd.read_csv(tmp_path / "survey.csv", chunksize=70) as chunks:
        with pytest.warns(UserWarning, match="no fit yet.*'town' is constant"):
            pca.partial_fit(next(chunks))
        with pytest.raises(NotFittedError):
            pca.transform(survey)
        for chunk in chunks:
            pca = pickle.loads(pickle.dumps(pca)).partial_fit(chunk)
    whole = pd.read_csv(tmp_path / "survey.csv")
    assert pca.counts_.rows == 300
    assert_same_fit(pca, NonlinearPCA().fit(whole), whole)


@pytest.mark.parametrize("dtype", ["int8", "int32", "int64", "uint8"])
def test_integers_are_read_in_place_as_their_values(dtype):
    X = np.random.default_rng(1).integers(0, 6, (3000, 4))
    if dtype == "int64":
        X[-1, 0] = 2**40
    found = NonlinearPCA().fit(pd.DataFrame(X.astype(dtype)))
    assert_same_fit(found, NonlinearPCA().fit(X.astype(float)), X)


def stop_worker_once(block, marker):
    if block.index[0] >= 150 and not marker.exists():
        marker.touch()
        os._exit(1)
    return block


@pytest.mark.filterwarnings("ignore")
def test_a_cluster_gives_the_same_fit_and_survives_a_worker(survey, tmp_path):
    direct, frame = NonlinearPCA().fit(survey), dd.from_pandas(survey, 20)
    marker, local = tmp_path / "stopped", "127.0.0.1:0"
    with dask.config.set(temporary_directory=str(tmp_path)), LocalCluster(
        n_workers=0, threads_per_worker=1, processes=True, host="127.0.0.1",
        dashboard_address=local, worker_dashboard_address=local,
        scheduler_kwargs={"dashboard": False},
    ) as cluster, Client(cluster) as client:
        # A worker always serves HTTP, by default on every interface. Giving
        # it an address also asks for a dashboard.
        cluster.new_spec["options"]["dashboard"] = False
        cluster.scale(2)
        client.wait_for_workers(2, timeout=120)
        pca = NonlinearPCA()
        scores = pca.fit_transform(frame)
        assert isinstance(scores, dd.DataFrame)
        assert_allclose(scores.compute(), direct.transform(survey), atol=1e-4)
        assert_allclose(
            pca.quantify(frame).compute(), direct.quantify(survey), atol=1e-3)
        risky = frame.map_partitions(stop_worker_once, marker, meta=survey[:0])
        assert_same_fit(pca.fit(risky), direct, survey)
        assert marker.exists() and pca.counts_.rows == 300
        assert_same_fit(
            pca.fit(frame, sample_weight=frame["age"]),
            direct.fit(survey, sample_weight=survey["age"]), survey)
