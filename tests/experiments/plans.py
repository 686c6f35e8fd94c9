"""Small experiments, real and made up."""

from rmwis.evolution import EvolutionSettings, OperatorRecord
from rmwis.experiments.plans.graphs import Family
from rmwis.experiments.plans.plan import Plan
from rmwis.experiments.results import Progress
from rmwis.experiments.running import runner
from rmwis.experiments.running.reference import Reference
from rmwis.experiments.running.trial import Run
from rmwis.model import Budget, Criterion
from rmwis.solvers.optima import forget_optima


def small_plan(graphs=2, evolution=(), **changes):
    """Too large to enumerate, and with weights so small that optima tie."""
    settings = {
        "source": Family(graphs=graphs, vertices=70, edges=400, scenarios=3, highest_weight=9),
        "crossovers": ("avx", "rvx"),
        "mutations": ("srm", "cm"),
        "repeats": 2,
        "evolution": EvolutionSettings(iterations=150, **dict(evolution)),
    }
    return Plan(**settings | changes)


def carried_out(plan, pool=None):
    forget_optima()
    progress = Progress(plan)
    with pool or runner.threads(2) as workers:
        runner.carry_out(progress, workers, Budget())
    return progress.snapshot()


def without_times(results):
    return results.table.drop(columns="seconds").to_csv(), [(run.losses, run.best) for run in results.runs]


def made_up(regrets, optimum=100.0, proved=True, repeats=1):
    """`regrets` gives each crossover's or baseline's final value, run by run. Each run starts at 200."""
    graphs, baselines = max(map(len, regrets.values())) // repeats, tuple(name for name in regrets if "-" in name)
    entrants = {
        "crossovers": [name for name in regrets if "-" not in name],
        "mutations": ["cm"],
        "baselines": baselines,
    }
    plan = small_plan(graphs, **entrants, repeats=repeats, criterion=Criterion(kind="regret"))
    facts = {"best": "", "tolerance": 1e-9, "loss_range": 400.0, "set_weights": (), "starts": ()}
    reference = Reference(best_loss=optimum, proved=proved, scenarios_proved=True, starts_proved=True, **facts)
    progress = Progress(plan, dict.fromkeys(range(graphs), reference))
    counts = {"iterations": 10, "best_found_at": 5, "seconds": 0.1, "evaluations": (30, 35, 40), "best": "00" * 9}
    records = {"crossover": OperatorRecord(8, 2, 1), "mutation": OperatorRecord(0, 0, 0)}
    for key in (key for graph in range(graphs) for key in plan.runs_on(graph)):
        for value in regrets[key.entrant.baseline or key.entrant.crossover][key.graph * repeats + key.repeat :][:1]:
            progress.runs[key] = Run(key=key, losses=(200.0, value, value), **counts, **records)
    return progress.snapshot()
