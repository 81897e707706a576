"""Turn a lesson of the course into the source of an nbgrader assignment."""

import argparse
import json
import re
import sys
from pathlib import Path
from typing import Any

Cell = dict[str, Any]

EXERCISE = re.compile(r'(.*?\{\n)(.*)(\n\})\s*(course\.Check\(ctx, "(\w+)", \w+\))\s*', re.DOTALL)
STUB = """c.ClearSolutions.code_stub = {"go": 'panic("to do")', "python": "raise NotImplementedError()"}\n"""


def exercise_in(cell: Cell, tag: str) -> "re.Match[str] | None":
    return EXERCISE.fullmatch("".join(cell["source"])) if tag in cell["metadata"].get("tags", []) else None


def graded_cell(name: str, source: str, *, is_test: bool) -> Cell:
    marks = {"schema_version": 3, "grade_id": name, "solution": not is_test, "task": False}
    marks |= {"grade": is_test, "locked": is_test} | ({"points": 1} if is_test else {})
    blank: Cell = {"cell_type": "code", "execution_count": None, "outputs": []}
    return blank | {"id": name, "source": source, "metadata": {"nbgrader": marks}}


def assignment_of(lesson: Path) -> dict[str, Any]:
    """Each exercise becomes its solution, for nbgrader to blank, and a test that students cannot edit."""
    notebook: dict[str, Any] = json.loads(lesson.read_bytes())
    key = json.loads((lesson.parent / "solutions" / lesson.name).read_bytes())
    solutions = {found[5]: found for cell in key["cells"] if (found := exercise_in(cell, "solution"))}
    if not solutions:
        raise ValueError("it has no exercises")
    cells = []
    for cell in notebook["cells"]:
        if "exercise" not in cell["metadata"].get("tags", []):
            cells.append(cell)
            continue
        blank = exercise_in(cell, "exercise")
        if not blank or blank[5] not in solutions:
            raise ValueError("this exercise has no check, or no solution:\n" + "".join(cell["source"]))
        opening, body, closing, check, name = solutions[blank[5]].groups()
        answer = f"{opening}\t// BEGIN SOLUTION\n{body}\n\t// END SOLUTION{closing}"
        cells.append(graded_cell(name, answer, is_test=False))
        test = f"{check}.Err() // shows nothing if your answer is right"
        cells.append(graded_cell(f"check-{name}", test, is_test=True))
    return notebook | {"cells": cells}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m hyperseed.assignment", description=__doc__)
    parser.add_argument(
        "lesson", type=Path, help="a lesson, with its answers in the folder solutions beside it"
    )
    parser.add_argument("folder", type=Path, help="the assignment's folder, such as source/week1")
    arguments = parser.parse_args()
    target, config = arguments.folder / arguments.lesson.name, Path("nbgrader_config.py")
    try:
        text = json.dumps(assignment_of(arguments.lesson), indent=1, ensure_ascii=False)
        arguments.folder.mkdir(parents=True, exist_ok=True)
        with open(target, "x", encoding="utf-8") as file:
            file.write(text + "\n")
    except (OSError, ValueError) as error:
        sys.exit(f"Cannot make an assignment of {arguments.lesson}: {error}")
    print("Wrote", target)
    if not config.exists():
        config.write_text(STUB, encoding="utf-8")
    elif '"go"' not in config.read_text(encoding="utf-8"):
        print(f"Add this line to {config}:\n{STUB}", end="")


if __name__ == "__main__":
    main()
