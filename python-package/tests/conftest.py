import io
import subprocess

import matplotlib
import pandas as pd
import pytest

matplotlib.use("Agg")


@pytest.fixture(scope="session")
def r_data():
    """Reads a data frame from one of Debian's R packages."""
    def read(expression):
        script = f"write.csv({expression}, row.names = FALSE)"
        text = subprocess.check_output(["Rscript", "-e", script], text=True)
        return pd.read_csv(io.StringIO(text))
    return read


@pytest.fixture(scope="session")
def bfi(r_data):
    return r_data("psych::bfi[, 1:25]")


@pytest.fixture
def items(bfi):
    return bfi.iloc[:300, [1, 2, 4, 12, 13, 15, 16, 17]].copy()
