"""Parents, raw child and recovered child, side by side."""

from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rmwis.evolution.history import Step
from rmwis.evolution.operators import Operator
from rmwis.model import Criterion, Instance, LossForm
from rmwis.model.arrays import Mask
from rmwis.ui.controls.canvas import graph_view
from rmwis.views.changed_part import ChangedPart
from rmwis.views.html import panels
from rmwis.views.marks import Marks, solution_marks
from rmwis.views.sentences import operator_step, wording
from rmwis.views.text import html_text, markdown_text, value_text

HEIGHT = 290


@dataclass(frozen=True)
class Family:
    instance: Instance
    criterion: Criterion
    form: LossForm
    operator: Operator
    keep_order: str

    def grid(self) -> Any:
        return st.grid(3 + (self.operator.kind == "crossover"), min_column_width=260, gap="xsmall")

    def show(self, step: Step) -> None:
        """Draws one step of the operators. Of a larger graph it draws only the part that changed."""
        part = ChangedPart(self.instance, step)
        if part.caption:
            st.caption(part.caption)
        cells = self.grid()
        for number, parent in enumerate(step.parents, 1):
            with self.parent_panel(cells, number):
                self._draw(part, f"family parent {number}", solution_marks(parent), parent)
                self.describe(parent, [])
        self.children(cells, step, part)

    def parent_panel(self, cells: Any, number: int) -> DeltaGenerator:
        return _panel(cells, f"parent-{number}", f"Parent {number}" if self.operator.kind == "crossover" else "Parent")

    def children(self, cells: Any, step: Step, part: ChangedPart | None = None) -> None:
        with _panel(cells, "raw-child", f"→ Raw child of {markdown_text(self.operator.label)}"):
            self._draw(part, "raw", operator_step.raw_marks(step), step.raw)
            if part and part.instance is not self.instance and len(step.parents) == 2:
                self.describe(step.raw, operator_step.raw_counts(step))
            else:
                self.describe(step.raw, operator_step.raw_lines(self.instance, self.operator.name, step))
        with _panel(cells, "recovered-child", "→ After recovery"):
            self._draw(part, "recovered", operator_step.recovered_marks(step), step.recovered)
            self.describe(step.recovered, operator_step.recovered_lines(self.instance, step, self.keep_order))
        if self.criterion.problem == "vc":
            st.caption("The operators work on independent sets. Each stands for the cover of all the other vertices.")

    def describe(self, members: Mask, lines: operator_step.Lines) -> None:
        if fault := operator_step.fault_text(self.instance, members):
            score_line = "Not independent", fault
        else:
            loss, name = self.form.loss(members), wording.value_name(self.criterion)
            value = self.form.value_of(loss) if abs(loss) > self.form.tolerance else 0.0
            score_line = name[0].upper() + name[1:], value_text(value, self.criterion.kind)
        st.html(panels.panel(*(f"<p><b>{title}:</b> {html_text(text)}</p>" for title, text in [score_line, *lines])))

    def _draw(self, part: ChangedPart | None, key: str, marks: Marks, members: Mask) -> None:
        instance = self.instance
        if part is not None:
            instance, marks, members = part.instance, [marks[each] for each in part.vertices], members[part.vertices]
        if instance.graph.size:
            graph_view(instance, key, marks=marks, alert_edges=instance.graph.conflicts(members), height=HEIGHT)


def _panel(cells: Any, key: str, title: str) -> DeltaGenerator:
    place = cells.cell().container(gap="xxsmall", key=key)
    place.markdown(f"**{title}**")
    return place
