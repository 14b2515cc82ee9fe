"""The seconds in which pandas reads table.csv and scikit-learn fits a cross-validated Lasso to it."""
import pandas as pd
from sklearn.linear_model import LassoCV

from common import seconds


def fit():
    table = pd.read_csv("table.csv")
    LassoCV().fit(table.drop(columns="y"), table.y)


print(seconds(fit))
