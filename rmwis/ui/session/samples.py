"""The instances that come with the app. A visitor picks one by its key here, never by a path."""

from functools import cache

from rmwis.formats.graphs import native
from rmwis.model import Criterion, Instance
from rmwis.resources import SAMPLE_FOLDER

OPENING_SAMPLE = "shop-sites"
SAMPLE_CRITERIA = {
    "guards-at-junctions": Criterion("vc"),
    "example-2.14": Criterion("is", "relative-regret"),
    "example-2.20": Criterion("is", "relative-regret"),
}
"""The criterion that a sample's description speaks of, where it is not the absolute one for sets."""


@cache
def samples() -> dict[str, Instance]:
    """By file name without ".json": the opening sample, the other stories, then the thesis's examples."""

    def order(key: str) -> tuple[bool, bool, list[str]]:
        return key != OPENING_SAMPLE, key.startswith("example-"), [part.zfill(3) for part in key.split(".")]

    paths = sorted(SAMPLE_FOLDER.glob("*.json"), key=lambda path: order(path.stem))
    return {path.stem: native.parse(path.read_text(encoding="utf-8")) for path in paths}
