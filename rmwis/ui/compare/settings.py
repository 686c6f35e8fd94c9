"""The Compare page's settings: which values each may have, and the plan that they describe."""

from dataclasses import asdict
from typing import Any

from rmwis.evolution import EvolutionSettings
from rmwis.experiments.plans.entrants import BASELINES, FACTORS, OPERATOR_KINDS, SETTINGS, parsed_values
from rmwis.experiments.plans.graphs import Family
from rmwis.experiments.plans.plan import REPEATS_ON_ONE_GRAPH, Plan
from rmwis.generators import KINDS, PATTERNS, TWO_BANDS_HIGHEST
from rmwis.model import InputError, Instance
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.ui.controls.evolution_settings import MOST_ITERATIONS, offered_operators
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state

DEFAULT = Plan(proof_seconds=10)
SOURCES = {"generated": "Generated", "current": "Current", "files": "Files"}
TYPED = tuple(name for name in SETTINGS if not FACTORS[name].order)
"""The settings whose values are typed as a list of numbers."""
RANGES: dict[str, tuple[float, float]] = {
    **dict.fromkeys(("graphs", "repeats", "repeats on one graph", "max_children"), (1, 1_000)),
    **dict.fromkeys(("highest_weight", "highest of two bands"), (1, 10**9)),
    "vertices": (1, UPLOAD_LIMITS.vertices),
    "edges": (0, UPLOAD_LIMITS.edges),
    "overlap": (0, 1_000),
    "scenarios": (1, UPLOAD_LIMITS.scenarios),
    "iterations": (0, MOST_ITERATIONS),
    "seed": (0, 2**32 - 1),
    "proof_seconds": (0.1, 300.0),
}
_MOST_VALUES, _MOST_ENTRANTS = 10, 120
"""More values would not fit the heat map, and more entrants take seconds to test at each redrawing."""


def default_values() -> dict[str, Any]:
    own = {f"{kind}s": list(offered_operators(kind)) for kind in OPERATOR_KINDS}
    extra = {"repeats on one graph": REPEATS_ON_ONE_GRAPH, "highest of two bands": TWO_BANDS_HIGHEST}
    return values_of(DEFAULT) | own | extra


def values_of(plan: Plan) -> dict[str, Any]:
    values: dict[str, Any] = {f"{kind}s": list(plan.levels(kind)) for kind in OPERATOR_KINDS}
    for name in SETTINGS:
        values[name] = (
            ", ".join(f"{each:.12g}" for each in plan.levels(name)) if name in TYPED else list(plan.levels(name))
        )
    values |= {"baselines": list(plan.baselines), "iterations": plan.evolution.iterations}
    values |= {"seed": plan.seed, "proof_seconds": plan.proof_seconds}
    if not isinstance(plan.source, Family):
        return values | {
            "source": "files",
            "repeats on one graph" if plan.graph_count == 1 else "repeats": plan.repeats,
        }
    family = asdict(plan.source)
    family[highest_field(plan.source.pattern)] = family.pop("highest_weight")
    return values | family | {"source": "generated", "repeats": plan.repeats}


def allowed(values: object) -> dict[str, Any]:
    """Those of these values that the controls can show. They come from a browser or from a file."""
    choices = {"source": SOURCES, "kind": KINDS, "pattern": PATTERNS, "baselines": BASELINES}
    options: dict[str, Any] = choices | {name: FACTORS[name].order for name in SETTINGS if name not in TYPED}
    options |= {f"{kind}s": offered_operators(kind) for kind in OPERATOR_KINDS}
    kept: dict[str, Any] = {}
    for name, default in default_values().items():
        value = values.get(name) if isinstance(values, dict) else None
        if isinstance(value, list) and isinstance(default, list):
            kept[name] = [option for option in options[name] if option in value]
        elif name in RANGES and type(value) in (type(default), int) and RANGES[name][0] <= value <= RANGES[name][1]:  # type: ignore[operator]
            kept[name] = type(default)(value)
        elif isinstance(value, str) and isinstance(default, str) and (name in TYPED or value in options[name]):
            kept[name] = value
    return kept


def highest_field(pattern: str) -> str:
    return "highest of two bands" if pattern == "two-bands" else "highest_weight"


def repeats_field(fields: Fields, files: tuple[Instance, ...]) -> str:
    is_one = fields["source"] == "current" or (fields["source"] == "files" and len(files) == 1)
    return "repeats on one graph" if is_one else "repeats"


def plan_of(fields: Fields, files: tuple[Instance, ...]) -> Plan:
    """Raises `InputError` where the settings do not fit together."""
    source, scenarios = _source(fields, files)
    criterion, choice = state.criterion(), state.workspace().choice
    if scenarios and (criterion.owa is None or choice.preset != "free"):  # free coefficients fit only one number
        criterion = choice.blend_for(scenarios)
    varied = {name: parsed_values(name, fields[name]) if name in TYPED else fields[name] for name in SETTINGS}
    known = offered_operators()
    plan = Plan(
        source=source,
        criterion=criterion,
        crossovers=tuple(known[name] for name in fields["crossovers"]),
        mutations=tuple(known[name] for name in fields["mutations"]),
        repeats=fields[repeats_field(fields, files)],
        evolution=EvolutionSettings(iterations=fields["iterations"]),
        varied=varied,
        **{name: fields[name] for name in ("baselines", "seed", "proof_seconds")},
    )
    check_fits(plan)
    return plan


def check_fits(plan: Plan) -> None:
    if len(plan.contenders) > _MOST_ENTRANTS or max(len(plan.levels(factor)) for factor in FACTORS) > _MOST_VALUES:
        raise InputError(
            f"The app compares up to {_MOST_ENTRANTS} combinations, with up to {_MOST_VALUES} values of each setting. "
            "The command rmwis compare takes more."
        )


def _source(fields: Fields, files: tuple[Instance, ...]) -> tuple[Any, int]:
    """The chosen source of graphs, with its number of scenarios, or 0 for the current graph."""
    if fields["source"] == "generated":
        values = {name: fields[name] for name in Family.__dataclass_fields__}
        family = Family(**values | {"highest_weight": fields[highest_field(fields["pattern"])]})
        UPLOAD_LIMITS.check(**family.size._asdict())
        return family, family.scenarios
    if fields["source"] == "files":
        if not files:
            raise InputError("No files are loaded yet. Press Upload graphs.")
        return files, len(files[0].scenarios)
    if not state.instance().graph.size:
        raise InputError("The current graph is empty. Draw one on Explore, or choose generated graphs.")
    return state.instance(), 0
