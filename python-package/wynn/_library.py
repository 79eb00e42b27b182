"""Where libwynn and SciPy's BLAS are on each operating system."""

import ctypes
import functools
import os
import sys
from pathlib import Path


def library_name(platform: str) -> str:
    suffixes = {"win32": ".dll", "darwin": ".dylib"}
    return "libwynn" + suffixes.get(platform, ".so")


def host_blas(platform: str, extension: Path, prefix: Path) -> list[Path]:
    """The files in which to look for the BLAS and LAPACK of SciPy.

    `extension` is its module that links them. Windows does not search the
    libraries that a library links, so there they are found by name: in
    SciPy's wheel, or in the conda environment at `prefix`.
    """
    if platform != "win32":
        return [extension]
    scipy = extension.parents[1]
    conda = prefix / "Library" / "bin"
    places = [
        (scipy.with_name("scipy.libs"), "*openblas*.dll"),
        (scipy / ".libs", "*openblas*.dll"),
        (conda, "openblas.dll"),
        (conda, "mkl_rt*.dll"),
    ]
    for folder, pattern in places:
        if found := sorted(folder.glob(pattern)):
            return found[-1:]
    pair = [conda / "libblas.dll", conda / "liblapack.dll"]
    return pair if all(file.is_file() for file in pair) else []


@functools.cache
def load_library() -> ctypes.CDLL:
    from scipy.linalg import cython_lapack

    path = Path(__file__).parent / "native" / library_name(sys.platform)
    library = ctypes.CDLL(str(path))
    library.wynn_last_error.restype = ctypes.c_char_p
    library.wynn_free.restype = None
    library.wynn_suggest_blas.restype = None
    files = host_blas(
        sys.platform, Path(cython_lapack.__file__), Path(sys.prefix))
    library.wynn_suggest_blas(os.fsencode(os.pathsep.join(map(str, files))))
    return library
