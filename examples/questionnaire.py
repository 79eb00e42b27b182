"""Ordinal PCA of the questionnaire in a CSV file."""

import sys

import pandas as pd

import wynn

items = pd.read_csv(sys.argv[1])
pca = wynn.NonlinearPCA(n_components=5, rotation="varimax").fit(items)
print("eigenvalues:", pca.eigenvalues_.round(3))
print(pca.loadings_.round(2).head())
print(pca.quantifications_["A2"].round(2))
