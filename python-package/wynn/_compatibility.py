"""What differs between versions of scikit-learn."""

import inspect

from sklearn.utils import validation

# scikit-learn 1.6 renamed the argument.
ALLOW_MISSING = {
    "ensure_all_finite"
    if "ensure_all_finite"
    in inspect.signature(validation.check_array).parameters
    else "force_all_finite": False
}
