"""What differs between versions of scikit-learn, and of wynn."""

import inspect

from sklearn.utils import validation

# scikit-learn 1.6 renamed the argument.
ALLOW_MISSING = {
    "ensure_all_finite"
    if "ensure_all_finite"
    in inspect.signature(validation.check_array).parameters
    else "force_all_finite": False
}


def dimensions(
    n_components: int | None, older: int, older_name: str
) -> tuple[int, str]:
    """The number of dimensions, and the name that the caller gave it by."""
    if n_components is None:
        return older, older_name
    if older not in (2, n_components):
        raise ValueError(
            f"{older_name} is another name for n_components; give one of them")
    return n_components, "n_components"
