"""The PEP 517 backend: builds the native library and packs it with wynn.

It needs only the standard library, so that ``pip install .`` works without
a package index.
"""

import base64
import hashlib
import io
import platform
import re
import shutil
import stat
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "python-package/wynn"
NOTICES = "THIRD-PARTY-NOTICES.txt"
TAGS = {
    "linux-x64": "manylinux_2_28_x86_64",
    "linux-arm64": "manylinux_2_28_aarch64",
    "win-x64": "win_amd64",
    "osx-arm64": "macosx_12_0_arm64",
}
SOURCES = [
    "CMakeLists.txt", "Directory.Build.props", "LICENSE", "README.md",
    "pyproject.toml", "r-package/DESCRIPTION", "bindings", "python-package",
    "scripts/build-native", "src",
]


def _version() -> str:
    description = (ROOT / "r-package/DESCRIPTION").read_text("utf-8")
    return str(re.findall(r"^Version: (\S+)", description, re.MULTILINE)[0])


def _metadata() -> bytes:
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    project = settings["project"]
    lines = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {_version()}",
        f"Summary: {project['description']}",
        f"Author: {project['authors'][0]['name']}",
        f"License: {project['license']['text']}",
        f"Requires-Python: {project['requires-python']}",
        "Description-Content-Type: text/markdown",
        *(f"Requires-Dist: {need}" for need in project["dependencies"]),
    ]
    for extra, needs in project["optional-dependencies"].items():
        lines.append(f"Provides-Extra: {extra}")
        lines += [f"Requires-Dist: {n}; extra == '{extra}'" for n in needs]
    readme = (ROOT / project["readme"]).read_text("utf-8")
    return "\n".join([*lines, "", readme]).encode()


def _files(path: Path) -> list[Path]:
    """The files under `path`, but for those that a build left there."""
    found = [path] if path.is_file() else sorted(path.rglob("*"))
    return [
        file for file in found
        if file.is_file() and "__pycache__" not in file.parts
        and file.parent != PACKAGE / "native"
    ]


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest())
    return f"{name},sha256={digest.decode().rstrip('=')},{len(content)}\n"


def _platform_tag(target: str | None) -> str:
    if target:
        if target not in TAGS:
            raise ValueError(
                f"target is '{target}'; give one of {', '.join(TAGS)}")
        return TAGS[target]
    if sys.platform == "darwin":
        return f"macosx_12_0_{platform.machine()}"
    tag = re.sub(r"[-.]", "_", sysconfig.get_platform())
    # The libraries need nothing but the C library that they were built on.
    library, version = platform.libc_ver()
    if library == "glibc":
        major, minor = version.split(".")[:2]
        return tag.replace("linux", f"manylinux_{major}_{minor}")
    return tag


def _build_native(folder: Path, target: str | None) -> None:
    # By its bare name, Windows would start the bash of its Linux subsystem.
    bash = shutil.which("bash")
    if bash is None:
        raise RuntimeError(
            "Building wynn needs bash. Install it, or use a wheel of wynn.")
    script = (ROOT / "scripts/build-native").as_posix()
    options = ["--target", target] if target else []
    subprocess.run([bash, script, *options, folder.as_posix()], check=True)


def _write_wheel(
    directory: str, platform_tag: str, contents: dict[str, bytes]
) -> str:
    stem = f"wynn-{_version()}"
    tag = f"py3-none-{platform_tag}"
    info = f"{stem}.dist-info"
    contents[f"{info}/METADATA"] = _metadata()
    contents[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    contents[f"{info}/WHEEL"] = (
        "Wheel-Version: 1.0\nGenerator: wynn_build\n"
        f"Root-Is-Purelib: false\nTag: {tag}\n"
    ).encode()
    records = "".join(_record(*entry) for entry in contents.items())
    contents[f"{info}/RECORD"] = f"{records}{info}/RECORD,,\n".encode()

    path = Path(directory, f"{stem}-{tag}.whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | 0o644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path.name


def build_wheel(
    wheel_directory: str,
    config_settings: Mapping[str, str] | None = None,
    metadata_directory: object = None,
) -> str:
    """The setting ``target`` names a target of scripts/build-native."""
    target = (config_settings or {}).get("target")
    tag = _platform_tag(target)
    contents = {
        file.relative_to(PACKAGE.parent).as_posix(): file.read_bytes()
        for file in _files(PACKAGE)
    }
    with tempfile.TemporaryDirectory() as native:
        _build_native(Path(native), target)
        for file in _files(Path(native)):
            contents[f"wynn/native/{file.name}"] = file.read_bytes()
    notices = contents[f"wynn/native/{NOTICES}"]
    contents[f"wynn-{_version()}.dist-info/{NOTICES}"] = notices
    return _write_wheel(wheel_directory, tag, contents)


def build_editable(
    wheel_directory: str,
    config_settings: object = None,
    metadata_directory: object = None,
) -> str:
    """Python's files stay in the checkout, and the libraries go there too."""
    _build_native(PACKAGE / "native", None)
    contents = {"wynn.pth": f"{PACKAGE.parent}\n".encode()}
    return _write_wheel(wheel_directory, _platform_tag(None), contents)


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem = f"wynn-{_version()}"
    path = Path(sdist_directory, f"{stem}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for file in (f for name in SOURCES for f in _files(ROOT / name)):
            archive.add(file, f"{stem}/{file.relative_to(ROOT).as_posix()}")
        metadata = _metadata()
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return path.name
