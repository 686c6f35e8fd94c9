"""The instances that come with the app, and a teacher's own. A visitor picks one by its key here, never by a path."""

import json
from dataclasses import replace
from functools import cache

from rmwis.formats.graphs import native
from rmwis.model import NO_LIMIT, Criterion, Instance, Limit, Question
from rmwis.resources import SAMPLE_FOLDER

OPENING_SAMPLE = "shop-sites"
_CRITERIA = {
    "guards-at-junctions": Criterion("vc"),
    "festival-stalls": Criterion(gamma=3),
    "village-hall": Criterion(worst_share=1),
    "example-2.14": Criterion("is", "relative-regret"),
    "example-2.20": Criterion("is", "relative-regret"),
}
_LIMITS = {"food-trucks": Limit(at_most=4, max_cost=60)}

_own: dict[str, Instance] = {}


def samples() -> dict[str, Instance]:
    """All samples by key, a teacher's own first."""
    return _own | _bundled()


def sample_question(key: str) -> Question:
    """The question that a sample's description speaks of."""
    return Question(samples()[key], _CRITERIA.get(key, Criterion()), limit=_LIMITS.get(key, NO_LIMIT))


def add_own(file_name: str, instance: Instance) -> None:
    """Adds a teacher's sample for every visitor.

    The menu tells samples apart by name, so a name that is taken grows.
    """
    is_taken = any(sample.name == instance.name for sample in samples().values())
    name = f"{instance.name} ({file_name})" if is_taken else instance.name or file_name
    _own[f"own/{file_name}"] = replace(instance, name=name)


@cache
def _bundled() -> dict[str, Instance]:
    """The samples that come with the app, by file name: the opening one, the other stories, then the thesis's
    examples.
    """

    def order(key: str) -> tuple[bool, bool, list[str]]:
        return key != OPENING_SAMPLE, key.startswith("example-"), [part.zfill(3) for part in key.split(".")]

    paths = sorted(SAMPLE_FOLDER.glob("*.json"), key=lambda path: order(path.stem))
    # Checking a rule would load SciPy before the first answer. A test checks them.
    return {path.stem: native.from_document(json.loads(path.read_bytes()), checks_rule=False) for path in paths}
