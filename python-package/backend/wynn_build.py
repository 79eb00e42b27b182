"""The PEP 517 backend: builds the native library and packs it with wynn.

It needs only the standard library, so that ``pip install .`` works without
a package index.
"""

import base64
import hashlib
import io
import re
import subprocess
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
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
    found = [path] if path.is_file() else sorted(path.rglob("*"))
    return [f for f in found if f.is_file() and "__pycache__" not in f.parts]


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest())
    return f"{name},sha256={digest.decode().rstrip('=')},{len(content)}\n"


def build_wheel(
    wheel_directory: str,
    config_settings: object = None,
    metadata_directory: object = None,
) -> str:
    package = ROOT / "python-package"
    contents = {
        str(file.relative_to(package)): file.read_bytes()
        for file in _files(package / "wynn")
    }
    with tempfile.TemporaryDirectory() as native:
        subprocess.run([ROOT / "scripts/build-native", native], check=True)
        for file in _files(Path(native)):
            contents[f"wynn/native/{file.name}"] = file.read_bytes()

    stem = f"wynn-{_version()}"
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"{stem}.dist-info"
    contents[f"{info}/METADATA"] = _metadata()
    contents[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    contents[f"{info}/WHEEL"] = (
        "Wheel-Version: 1.0\nGenerator: wynn_build\n"
        f"Root-Is-Purelib: false\nTag: {tag}\n"
    ).encode()
    records = "".join(_record(*entry) for entry in contents.items())
    contents[f"{info}/RECORD"] = f"{records}{info}/RECORD,,\n".encode()

    path = Path(wheel_directory, f"{stem}-{tag}.whl")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, content in contents.items():
            wheel.writestr(name, content)
    return path.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem = f"wynn-{_version()}"
    path = Path(sdist_directory, f"{stem}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for file in (f for name in SOURCES for f in _files(ROOT / name)):
            archive.add(file, f"{stem}/{file.relative_to(ROOT)}")
        metadata = _metadata()
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return path.name
