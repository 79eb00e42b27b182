"""Runs each given folder's numbered blocks of Python code in one namespace,
and leaves their output and figures beside them. See update.py."""

import ast
import contextlib
import io
import sys
import textwrap
import warnings
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib import pyplot


def say(message: Warning | str, *where: Any, **more: Any) -> None:
    print(textwrap.fill(f"Warning: {message}", 96, subsequent_indent="  "))


def run_statement(statement: ast.stmt, file: Path, names: Any) -> list[str]:
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = say
        exec(compile(ast.Module([statement], []), file, "exec"), names)
    return [
        f"#> {line}".rstrip()
        for line in printed.getvalue().strip("\n").splitlines()]


def run_block(file: Path, names: dict[str, Any]) -> None:
    lines = [[line] for line in file.read_text().splitlines()]
    for statement in ast.parse(file.read_text()).body:
        last = (statement.end_lineno or statement.lineno) - 1
        lines[last] += run_statement(statement, file, names)
    file.with_suffix(".out").write_text(
        "".join(f"{line}\n" for group in lines for line in group))
    for k, number in enumerate(pyplot.get_fignums()):
        pyplot.figure(number).savefig(
            file.with_name(f"{file.stem}-{k:02}.png"), dpi=100)
    pyplot.close("all")


if __name__ == "__main__":
    pd.set_option("display.width", 96, "display.max_columns", 12)
    for folder in sys.argv[1:]:
        namespace = {"__name__": "__main__"}
        for block in sorted(Path(folder).glob("*.python")):
            run_block(block, namespace)
