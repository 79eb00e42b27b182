"""Runs the code in the README and docs/, and writes what it prints and draws.

A block's output stands in it on lines that begin with "#>". The image links
right after a block get its last figures. The R vignette is the tutorial, with
that output. With --check nothing is written, and a stale page is an error.
"""

import argparse
import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BLOCK = re.compile(
    r"^```(r|python)\n(.*?)^```\n((?:\n!\[.*?\]\(\S+\.png\)\n)*)", re.M | re.S)
DECIMAL = re.compile(r"-?\d+\.(\d+)(?:e([-+]\d+))?")
STEP_COUNT = re.compile(r"\d+(?= (?:iteration|evaluation))")
RUNNERS = {
    "r": ["Rscript", str(HERE / "run.R")],
    "python": [sys.executable, str(HERE / "run.py")],
}
TUTORIAL = ROOT / "docs/tutorial.md"
VIGNETTE = ROOT / "r-package/vignettes/survey.Rmd"
VIGNETTE_HEAD = """---
title: "{0}"
vignette: >
  %\\VignetteIndexEntry{{{0}}}
  %\\VignetteEngine{{knitr::knitr}}
  %\\VignetteEncoding{{UTF-8}}
---

<!-- scripts/pages/update.py writes this from docs/tutorial.md. -->
"""


@dataclass
class Page:
    path: Path
    folder: Path

    def lay_out(self) -> None:
        """Gives each block a numbered file, without its old output."""
        self.folder.mkdir()
        for k, block in enumerate(BLOCK.finditer(self.path.read_text())):
            code = re.sub(r"^#>.*\n", "", block[2], flags=re.M)
            (self.folder / f"{k:02}.{block[1]}").write_text(code)

    def collect(self) -> tuple[str, dict[Path, Path]]:
        """The page with its new output, and the source of each figure."""
        text = self.path.read_text()
        figures: dict[Path, Path] = {}
        for k, block in reversed(list(enumerate(BLOCK.finditer(text)))):
            shown = (self.folder / f"{k:02}.out").read_text()
            text = text[:block.start(2)] + shown + text[block.end(2):]
            links = re.findall(r"\]\((\S+\.png)\)", block[3])
            drawn = sorted(self.folder.glob(f"{k:02}-*.png"))
            if len(drawn) < len(links):
                sys.exit(f"{self.path}: no code draws {links[0]}")
            for link, source in zip(reversed(links), reversed(drawn)):
                figures[self.path.parent / link] = source
        return text, figures


def agree(old: str, new: str) -> bool:
    """Equal but for the last digit and the count of steps, which can differ
    between processors."""
    def words(text: str) -> list[str]:
        return STEP_COUNT.sub("N", DECIMAL.sub(" X ", text)).split()

    return words(old) == words(new) and all(
        abs(float(a[0]) - float(b[0]))
        <= max(1.5 * 10.0 ** (int(a[2] or 0) - len(a[1])),
               1e-4 * abs(float(a[0])))
        for a, b in zip(DECIMAL.finditer(old), DECIMAL.finditer(new)))


def as_vignette(tutorial: str) -> str:
    title, body = tutorial.split("\n", 1)
    # The other pages are not in the R package.
    body = re.sub(r"(?<!!)\[([^]]*)\]\([\w-]+\.md[^)]*\)", r"\1", body)
    return VIGNETTE_HEAD.format(title.removeprefix("# ")) + body


def run_all(pages: list[Page], work: Path) -> None:
    environment = {
        **os.environ, "MPLBACKEND": "Agg", "LC_ALL": "C.UTF-8",
        "COLUMNS": "100", "TZ": "UTC"}
    for page in pages:
        page.lay_out()
    for runner in RUNNERS.values():
        subprocess.run(
            [*runner, *(str(page.folder) for page in pages)],
            cwd=work, env=environment, check=True)


def is_current(path: Path, text: str, figures: dict[Path, Path]) -> bool:
    old = path.read_text()
    absent = [figure for figure in figures if not figure.exists()]
    if agree(old, text) and not absent:
        return True
    print(f"{path} is stale; run scripts/pages/update.py", *absent)
    sys.stdout.writelines(difflib.unified_diff(
        old.splitlines(True), text.splitlines(True), n=1))
    return False


def write(path: Path, text: str, figures: dict[Path, Path]) -> bool:
    for target, source in figures.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    path.write_text(text)
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    parser.add_argument("pages", nargs="*", type=Path, default=[
        ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))])
    options = parser.parse_args()
    settle = is_current if options.check else write
    results = []
    with tempfile.TemporaryDirectory() as work:
        pages = [
            Page(path.resolve(), Path(work, f"{k}-{path.stem}"))
            for k, path in enumerate(options.pages)]
        run_all(pages, Path(work))
        for page in pages:
            text, figures = page.collect()
            results.append(settle(page.path, text, figures))
            if page.path == TUTORIAL:
                results.append(settle(VIGNETTE, as_vignette(text), {
                    VIGNETTE.parent / "figures" / target.name: source
                    for target, source in figures.items()}))
    if options.check:
        print(f"{sum(results)} passed, {results.count(False)} failed")
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
