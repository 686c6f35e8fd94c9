"""A visitor's earlier results are freed, though Streamlit keeps every widget's callback for the whole visit."""

import gc
import time
import weakref

import pytest
from streamlit.testing.v1 import AppTest

from rmwis import generators
from rmwis.ui.jobs.pool import Job
from tests.ui.test_evolution_pages import on_page, settled


def are_freed(references, but=0):
    """The pool forgets a finished job only at its next look round."""
    for _ in range(60):
        gc.collect()
        if sum(reference() is not None for reference in references) <= but:
            return True
        time.sleep(0.5)
    return False


@pytest.mark.parametrize(("page", "slot"), [("pareto", "front"), ("evolution", "evolution")])
def test_results_for_earlier_instances_do_not_pile_up(page, slot):
    app, earlier = on_page(page, generators.cycle(9), start="random"), []
    for seed in range(1, 5):
        earlier.append(weakref.ref(app.session_state["jobs"][slot].result))
        app.session_state["workspace"].history.record(generators.cycle(9, seed=seed))
        if page == "evolution":
            app.session_state["evolution fields"].update(iterations=50 + seed)
        settled(app)
    # AppTest skips the entry script at every run, so the last fragment that showed progress is never cleared.
    assert are_freed(earlier, but=1)


def test_stop_ends_its_job_and_does_not_keep_it():
    def page():
        import streamlit as st

        from rmwis.ui import jobs

        if st.session_state["job"]:
            jobs.watch(st.session_state["job"], "Working")

    app = AppTest.from_function(page, default_timeout=120)
    app.session_state["job"] = Job(lambda _: None)
    job = weakref.ref(app.session_state["job"])
    app.run().button[0].click().run()
    assert job().stopped
    app.session_state["job"] = None
    app.run().run()
    assert are_freed([job])
