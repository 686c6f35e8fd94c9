"""One colour for each thing, on every page, in light and dark. A shape or a label always backs the colour."""

SET = "#1f77d0"
COVER = "#e69f00"
CONFLICT = "#d5450f"
GOOD = "#00956c"
MUTED = "#8b95a1"
FAINT = "rgba(139, 149, 161, 0.35)"

_SCENARIOS = (
    *("#1b9e8f", "#b765b0", "#a39a2c", "#7772d8", "#d9667b"),
    *("#56b4e9", "#a8744f", "#5fa84a", "#5b7f95", "#e58fc4"),
)
CROSSOVERS = {"avx": "#cc79a7", "mavx": "#8c6bd1", "rvx": "#009e73", "mrvx": "#56b4e9"}
MUTATIONS = {"srm": "#8b95a1", "wirm": "#b5a42b", "wdrm": "#a8744f", "lsrm": "#d55e00", "cm": "#2a9db0"}
_LEVELS = ("#1f77d0", "#e69f00", "#d9667b", "#5fa84a", "#7772d8", "#a8744f", "#2a9db0", "#b765b0", "#a39a2c", "#5b7f95")


def level_colour(number: int) -> str:
    """The colour of something that only a comparison shows: an own operator, or a value of a setting."""
    return _LEVELS[number % len(_LEVELS)]


def scenario_colour(number: int) -> str:
    return _SCENARIOS[number % len(_SCENARIOS)]


def problem_colour(problem: str) -> str:
    return SET if problem == "is" else COVER


def translucent(colour: str, opacity: float) -> str:
    """Takes "#rrggbb"."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red}, {green}, {blue}, {opacity})"
