"""The files that are looked for on systems other than this one."""

import pytest

from wynn._library import host_blas, library_name


def test_each_system_has_its_suffix():
    assert [library_name(p) for p in ("linux", "win32", "darwin")] == [
        "libwynn.so", "libwynn.dll", "libwynn.dylib"]


@pytest.mark.parametrize("wanted, others", [
    (["site/scipy.libs/libscipy_openblas-f07f5a5d.dll"],
     ["site/numpy.libs/libscipy_openblas64_-43e11ff0.dll",
      "site/scipy.libs/msvcp140-a4c2229b.dll", "Library/bin/mkl_rt.2.dll"]),
    (["site/scipy/.libs/libopenblas.XWYDX2IK.gfortran-win_amd64.dll"], []),
    (["Library/bin/openblas.dll"], ["Library/bin/libblas.dll"]),
    (["Library/bin/mkl_rt.2.dll"], ["Library/bin/mkl_rt.1.dll"]),
    (["Library/bin/libblas.dll", "Library/bin/liblapack.dll"], []),
    ([], ["Library/bin/libblas.dll"]),
])
def test_scipys_blas_is_found_by_name_on_windows(tmp_path, wanted, others):
    for name in wanted + others:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    extension = tmp_path / "site/scipy/linalg/cython_lapack.pyd"
    assert host_blas("win32", extension, tmp_path) == [
        tmp_path / name for name in wanted]
    assert host_blas("linux", extension, tmp_path) == [extension]
