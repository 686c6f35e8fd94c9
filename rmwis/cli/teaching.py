"""`rmwis homework` and `rmwis mark`."""

from pathlib import Path
from typing import Annotated

import typer

from rmwis.cli import common
from rmwis.formats import atomic
from rmwis.formats.graphs import native
from rmwis.formats.phrases import counted
from rmwis.formats.text.decoding import decode
from rmwis.model import Budget, Criterion, InputError, Limit, Question
from rmwis.model.criterion import parse_coefficients

_LINKS = "links.csv"


def homework(
    file: common.GraphFile,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FOLDER", help="A new or empty folder.")],
    count: Annotated[int | None, typer.Option(help="How many exercises; 30 unless there are names.")] = None,
    names: Annotated[Path | None, typer.Option(metavar="FILE", help="A list with a student on each line.")] = None,
    address: Annotated[str, typer.Option(help="Where the students reach the app.")] = "http://localhost:8501/",
    problem: common.Problem = "is",
    criterion: common.CriterionName = "absolute",
    owa: common.Owa = None,
    worst_share: common.WorstShare = None,
    gamma: common.Gamma = None,
    at_most: common.AtMost = None,
    at_least: common.AtLeast = None,
    max_cost: common.MaxCost = None,
    seed: common.Seed = 0,
    weights: common.WeightsFile = None,
    complement: common.Complement = False,
) -> None:
    """Make a different exercise for each student, with links, an answer key and sheets to print."""
    from rmwis.teaching import handouts
    from rmwis.teaching.homework import make_homework, names_in, numbered

    if names and count is not None:
        raise InputError("Give --count or --names, not both.")
    if not address.startswith(("http://", "https://")):
        raise InputError("The --address must begin with http:// or https://.")
    if output.is_file() or (output.exists() and any(output.iterdir())):
        raise InputError(f"{output} is not an empty folder. Choose another, so that no answer key is overwritten.")
    students = names_in(_text_of(names)) if names else numbered(30 if count is None else count)
    goal = Criterion(problem, criterion, None if owa is None else parse_coefficients(owa), gamma, worst_share)
    limit = Limit(at_most=at_most, at_least=at_least, max_cost=max_cost)
    question = Question(common.read_instance(file, weights, complement), goal, limit=limit)
    with common.showing_compilation():
        exercises, home = make_homework(question, students, seed, Budget()), address.rstrip("/") + "/"
    stems = numbered(len(exercises))
    texts = {f"{stem}.json": native.render(each.question.instance) for stem, each in zip(stems, exercises, strict=True)}
    texts[_LINKS], texts["key.csv"] = handouts.links_csv(exercises, home), handouts.key_csv(exercises)
    texts["sheets.html"] = handouts.sheets_html(exercises, home)
    try:
        output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {output}: {error.strerror}.") from None
    atomic.write({output / name: [text.encode()] for name, text in texts.items()})
    common.notice(f"Wrote {counted(len(exercises), 'exercise')} to {output}. Their links open at {home}")


def mark(
    folder: Annotated[Path, typer.Argument(help="The folder that rmwis homework wrote, or its links.csv.")],
    handed_in: Annotated[Path, typer.Argument(help="Any text that holds the handed-in links.")],
) -> None:
    """Score the handed-in links of a homework, and print the marks as CSV."""
    from rmwis.teaching import marking

    exercises = marking.exercises_in(_text_of(folder / _LINKS if folder.is_dir() else folder))
    with common.showing_compilation():
        rows = marking.mark(_text_of(handed_in), exercises, Budget())
    print(marking.marks_csv(rows).removeprefix("\ufeff").replace("\r\n", "\n"), end="")


def _text_of(path: Path) -> str:
    try:
        return decode(path.read_bytes()).content
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
