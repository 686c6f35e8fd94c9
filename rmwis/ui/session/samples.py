"""The instances that come with the app, and a teacher's own. A visitor picks one by its key here, never by a path."""

from dataclasses import replace
from functools import cache

from rmwis.formats.graphs import native
from rmwis.model import Criterion, Instance
from rmwis.resources import SAMPLE_FOLDER

OPENING_SAMPLE = "shop-sites"
SAMPLE_CRITERIA = {
    "guards-at-junctions": Criterion("vc"),
    "festival-stalls": Criterion(gamma=3),
    "example-2.14": Criterion("is", "relative-regret"),
    "example-2.20": Criterion("is", "relative-regret"),
}
"""The criterion that a sample's description speaks of, where it is not the absolute one for sets."""

_own: dict[str, Instance] = {}


def samples() -> dict[str, Instance]:
    """A teacher's own come first."""
    return _own | _bundled()


def add_own(file_name: str, instance: Instance) -> None:
    """For every visitor of this server. The menu tells samples apart by name, so a name that is taken grows."""
    is_taken = any(sample.name == instance.name for sample in samples().values())
    name = f"{instance.name} ({file_name})" if is_taken else instance.name or file_name
    _own[f"own/{file_name}"] = replace(instance, name=name)


@cache
def _bundled() -> dict[str, Instance]:
    """By file name without ".json": the opening sample, the other stories, then the thesis's examples."""

    def order(key: str) -> tuple[bool, bool, list[str]]:
        return key != OPENING_SAMPLE, key.startswith("example-"), [part.zfill(3) for part in key.split(".")]

    paths = sorted(SAMPLE_FOLDER.glob("*.json"), key=lambda path: order(path.stem))
    return {path.stem: native.parse(path.read_text(encoding="utf-8")) for path in paths}
