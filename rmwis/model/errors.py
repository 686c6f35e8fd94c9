"""The errors that a user can cause, and the checks of plain arguments that raise them."""

import math
from collections.abc import Iterable
from numbers import Integral, Real


class InputError(ValueError):
    """Bad input. The message says what is wrong, where, and how to mend it."""


class UndefinedCriterionError(InputError):
    """Relative regret would divide by zero in some scenario."""


class NoSolutionError(InputError):
    """No solution that keeps to the limit was found. Unless it is an `InfeasibleError`, one may exist."""


class InfeasibleError(NoSolutionError):
    """It is proved that no solution keeps to the limit."""


def quoted(value: object, longest: int = 60) -> str:
    """A user's value as a message shows it: in quotes if it is text, and never very long."""
    try:
        text = repr(str(value)) if isinstance(value, str) else str(value)
    except (ValueError, RecursionError):  # an integer of thousands of digits, or lists nested thousands deep
        text = "a huge value"
    return text if len(text) <= longest else text[: longest - 1] + "…"


def check_choice(what: str, value: object, choices: Iterable[str], advice: str = "") -> None:
    options = list(choices)
    if not isinstance(value, str) or value not in options:
        raise InputError(f"Unknown {what} {quoted(value)}. Choose one of: {', '.join(options)}. {advice}".rstrip())


def check_whole_number(what: str, value: object, lowest: int, highest: int | None = None) -> None:
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= lowest and (highest is None or number <= highest):
            return
    allowed = f"of at least {lowest:,}" if highest is None else f"from {lowest:,} to {highest:,}"
    raise InputError(f"{what} must be a whole number {allowed}, not {quoted(value)}.")


def check_seed(seed: object) -> None:
    check_whole_number("The seed", seed, 0, 2**63 - 1)


def as_number(value: object) -> float:
    """The value as a float, or NaN where it is no number. Text and booleans are no numbers."""
    if isinstance(value, bool) or not isinstance(value, Real):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.inf
