"""What the runs on one graph start from and are measured against.

The two are kept apart: a run that started from anything the solver found for the criterion would seem to have no error.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rmwis.evolution import EvolutionSettings
from rmwis.model import Budget, Criterion, Instance, LossForm, Question
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import evolutionary, solve_within
from rmwis.solvers.optima import OPTIMA_SHARE, fresh_optima, scenario_optima


def set_text(members: Mask) -> str:
    """A vertex set in hexadecimal, vertex 0 first: small enough to keep for every run, and fit for JSON."""
    return np.packbits(members).tobytes().hex()


def set_from(text: str, vertex_count: int) -> Mask:
    return np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8), count=vertex_count).astype(bool)


@dataclass(frozen=True, kw_only=True)
class Reference:
    """The best known solution of one graph, which measures the runs, and the sets that they start from."""

    best: str
    """The best independent set, as `set_text`: the optimum if `proved`, otherwise the best that the solver found."""
    best_loss: float
    proved: bool
    scenarios_proved: bool
    tolerance: float
    loss_range: float
    """The unit of error where the optimum is 0: the loss of the empty set in its worst scenario."""
    set_weights: tuple[float, ...]
    """The weight of each scenario's best known set. It measures the runs, and never steers them."""
    starts: tuple[str, ...]
    """Each scenario's set for the starting population. Without a proof there are none until `for_start`."""
    starts_proved: bool
    """The starts are the proved scenario optima."""
    estimates: tuple[str, ...] = ()
    """Where the start varies between entrants: what those with the estimated one get in place of `starts`."""

    def seen_from(self, start: str) -> Reference:
        return replace(self, starts=self.estimates) if start == "estimated" and self.estimates else self

    def form(self, instance: Instance, criterion: Criterion) -> LossForm:
        return criterion.loss_form(instance, np.array(self.set_weights))

    def fitness(self, instance: Instance, criterion: Criterion) -> LossForm:
        """What the algorithm minimises. As in the thesis, it measures regret against the sets that it starts from."""
        return evolutionary.fitness_against(instance, criterion, self.start_members(instance))

    def start_members(self, instance: Instance) -> Mask:
        return np.array([set_from(text, instance.graph.size) for text in self.starts])

    def for_start(
        self, instance: Instance, criterion: Criterion, settings: EvolutionSettings, budget: Budget
    ) -> Reference:
        """This reference with the sets that runs start from: estimates, if the settings ask for them or a proof is
        lacking.

        The estimates come from the default operators and seed, so that all runs on a graph share them.
        """
        from rmwis.evolution.run import estimated_optima

        if settings.start == "estimated":
            default = EvolutionSettings()
            shared = replace(settings, crossover=default.crossover, mutation=default.mutation)
            estimates = estimated_optima(Criterion().loss_form(instance), shared, 0, budget)
            if not budget.expired:
                return self._starting_from(estimates, instance, criterion)
        if self.starts_proved:
            return self
        return self._starting_from(evolutionary.annealed_optima(instance, budget), instance, criterion)

    def improved_by(self, instance: Instance, criterion: Criterion, sets: Mask, set_weights: Floats) -> Reference:
        """This reference with the best of these sets, and these weights of the scenarios' best sets, where better."""
        set_weights = np.maximum(self.set_weights, set_weights)
        form, best = criterion.loss_form(instance, set_weights), set_from(self.best, instance.graph.size)
        if form.loss(other := min(sets, key=form.loss)) < form.loss(best) - form.tolerance:
            best = other
        return replace(self, best=set_text(best), **_measures(instance, criterion, best, set_weights))

    def _starting_from(self, estimates: Mask, instance: Instance, criterion: Criterion) -> Reference:
        """An estimate that beats a scenario's best known set also raises the measure of regret."""
        started = replace(self, starts=tuple(map(set_text, estimates)), starts_proved=False)
        if self.scenarios_proved:
            return started
        set_weights = np.maximum(self.set_weights, (instance.weights * estimates).sum(axis=1))
        return replace(started, **_measures(instance, criterion, set_from(self.best, instance.graph.size), set_weights))


def find_reference(instance: Instance, criterion: Criterion, budget: Budget) -> Reference:
    """Solves each scenario, and then the instance, as far as the budget allows."""
    criterion.check(instance)
    question = Question(instance, criterion)
    own = fresh_optima(question, budget.share(OPTIMA_SHARE))
    solution = solve_within(question, budget)
    members = criterion.chosen(instance.mask_of(solution.vertices))
    # This solve or an earlier one may have improved on unproved optima, or proved them.
    known = own if own.proved else scenario_optima(question, Budget(0)).improved_by(instance.weights, members)
    return Reference(
        best=set_text(members),
        proved=solution.optimal,
        scenarios_proved=known.proved,
        starts=tuple(map(set_text, own.members)) if own.proved else (),
        starts_proved=own.proved,
        **_measures(instance, criterion, members, known.set_weights),
    )


def _measures(instance: Instance, criterion: Criterion, best: Mask, set_weights: Floats) -> dict[str, Any]:
    """The fields of a `Reference` that follow from the weights of the scenarios' best sets."""
    form = criterion.loss_form(instance, set_weights)
    return {
        "best_loss": form.loss(best),
        "tolerance": form.tolerance,
        "loss_range": float(np.abs(form.offset).max()) or 1.0,
        "set_weights": tuple(set_weights.tolist()),
    }
