"""The weights table, vertices × scenarios. It sends its edits as the canvas does, so it too loses none."""

from typing import Any

from rmwis.formats.graphs.native import plain_numbers
from rmwis.model import Instance
from rmwis.model.instances import edits
from rmwis.ui.components import Component, css_length, inbox, message_from
from rmwis.ui.controls.weights import cells
from rmwis.ui.session import state
from rmwis.views import colours
from rmwis.views.marks import Marks
from rmwis.views.text import number_text

ROWS_A_PAGE = 150
COLUMNS_A_PAGE = 20

KEY = "weights-table"
_TABLE = Component(
    "table",
    "components/outbox.js",
    *(f"controls/weights/{name}" for name in ("table.html", "table.css", "keys.js", "table.js")),
)
CHANGES: inbox.Changes = {
    "setWeight": cells.set_weight,
    "setInterval": cells.set_interval,
    "setCost": cells.set_cost,
    "setProbability": cells.set_probability,
    "paste": cells.paste,
    "renameVertex": edits.rename_vertex,
    "addScenario": edits.add_scenario,
    "renameScenario": edits.rename_scenario,
    "removeScenario": edits.remove_scenario,
}


def weights_table(most_height: int | str, marks: Marks | None = None) -> None:
    instance = state.instance()
    first_row, first_column = message_from(KEY).get("corner", (0, 0))
    rows = _page(first_row, ROWS_A_PAGE, instance.graph.size)
    columns = _page(first_column, COLUMNS_A_PAGE, len(instance.scenarios))
    data = _contents(instance, rows, columns) | {
        "marks": list(map(vars, marks[rows])) if marks else [],
        "pages": [
            {"noun": "Vertices", "first": rows.start, "step": ROWS_A_PAGE, "count": instance.graph.size},
            {"noun": "Scenarios", "first": columns.start, "step": COLUMNS_A_PAGE, "count": len(instance.scenarios)},
        ],
        "height": css_length(most_height),
        "receipt": inbox.receipt(),
        "probabilities": _probabilities(instance, columns),
        "view": state.workspace().history.present.view,
    }
    _TABLE.mount(KEY, data)


def _probabilities(instance: Instance, columns: slice) -> list[str] | None:
    """The row of probabilities. It appears once there are some, or a criterion that uses them is chosen."""
    if instance.probabilities is None and state.criterion().worst_share is None:
        return None
    return [f"{100 * chance:.4g}%" for chance in instance.chances[columns]]


def _page(first: int, step: int, count: int) -> slice:
    return slice(first, first + step) if first < count else slice(0, step)


def _contents(instance: Instance, rows: slice, columns: slice) -> dict[str, Any]:
    numbers = range(len(instance.scenarios))[columns]
    return {
        "labels": instance.vertices[rows],
        "scenarios": instance.scenarios[columns],
        "hasIntervals": instance.has_intervals,
        "colours": [colours.MUTED if instance.has_intervals else colours.scenario_colour(each) for each in numbers],
        "weights": [list(map(str, plain_numbers(weights))) for weights in instance.weights[columns, rows].T],
        "costs": None if instance.costs is None else list(map(str, plain_numbers(instance.costs[rows]))),
        "totalCost": "" if instance.costs is None else number_text(instance.costs.sum()),
        "totals": list(map(number_text, instance.weights[columns].sum(axis=1))),
    }
