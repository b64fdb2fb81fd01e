"""A page that watches a job."""

from unittest import mock

from streamlit.testing.v1 import AppTest

from medwaste_dashboard.components import background
from medwaste_dashboard.jobs.queue import Job


def page():
    import streamlit as st

    from medwaste_dashboard.components import background

    background.begin_page()
    st.text(background.find("roads").state)
    background.watch("roads")


def test_a_job_that_ends_while_the_page_is_drawn_is_not_left_waiting(monkeypatch):
    states = iter(["running"])
    queue = mock.Mock(find=lambda key: Job("1", "Roads", next(states, "done")))
    monkeypatch.setattr(background.server_state, "current", lambda: mock.Mock(jobs=queue))
    monkeypatch.setattr(background.session, "current_id", lambda: "scenario")
    assert [text.value for text in AppTest.from_function(page).run(timeout=60).text] == ["done"]
