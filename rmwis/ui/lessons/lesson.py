"""What a lesson is made of. Texts are Markdown, and hold no label that a visitor typed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import plotly.graph_objects as go

from rmwis.model import NO_LIMIT, Criterion, Instance, Limit
from rmwis.views.marks import Marks


@dataclass(frozen=True)
class Option:
    text: str
    marks: Marks | None = None
    """What the drawing shows while this option is picked."""
    remark: str = ""
    """What a student who picks it wrongly should notice."""


@dataclass(frozen=True, kw_only=True)
class Exercise:
    criterion: Criterion
    limit: Limit = NO_LIMIT
    question: str
    options: Sequence[Option]
    right: int
    explanation: str
    notes: Sequence[str] | None
    """Under the vertices, with `notes_key` to say what they are."""
    notes_key: str
    marks: Marks | None = None
    given: str = ""
    """HTML under the drawing, before the reveal."""
    worked: str | go.Figure
    """What takes its place afterwards."""
    revealed_marks: Marks | None = None
    """By default those of the right option."""


@dataclass(frozen=True, kw_only=True)
class Lesson:
    key: str
    """It stands in the page's address, so teachers' links depend on it."""
    name: str
    title: str
    story: str
    takeaway: str
    draw: Callable[[np.random.Generator], Instance | None]
    """Random weights, or None where they would not make the point."""
    pose: Callable[[Instance], Exercise]
    adjust: Callable[[Instance], Instance] = lambda instance: instance
    """Draws any controls with which the student changes the instance."""
    play: Callable[[Instance], None] = lambda _: None
    """Draws any controls beside the explanation."""
    go_on: Callable[[Instance], None] = lambda _: None
    """Draws anything that follows the lesson, across the page."""
    is_compiled: bool = False
    """It may have to wait for Numba."""


@lru_cache(maxsize=128)
def instance_of(lesson: Lesson, variant: int) -> Instance:
    random = np.random.default_rng(variant)
    while (instance := lesson.draw(random)) is None:
        pass
    return instance
