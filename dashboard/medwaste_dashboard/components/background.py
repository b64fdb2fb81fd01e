"""Starting and watching the current scenario's jobs from a page. They outlive a refresh."""

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from medwaste.scenario.wording import counted
from medwaste_dashboard import escape
from medwaste_dashboard.components import messages
from medwaste_dashboard.jobs.queue import Job
from medwaste_dashboard.state import server_state, session

POLL_S = 0.5
_PREVIEW_POLL_S, _PREVIEW_WAIT_S = 0.2, 0.7

_SEEN_ACTIVE = "jobs seen active"
_WARMING_UP = "Getting the solver ready. After an install it is compiled, once, which takes a minute or two"


def start(key: str, title: str, function: Callable[..., Any], /, **arguments: object) -> None:
    """Queue `function(job, **arguments)` in place of the key's last job. See `jobs.context`."""
    server_state.current().jobs.submit(_scoped(key), title, function, **arguments)


def find(key: str) -> Job | None:
    """The current scenario's latest job under `key`, if there is one."""
    job = server_state.current().jobs.find(_scoped(key))
    if job and job.active:
        st.session_state.setdefault(_SEEN_ACTIVE, set()).add(job.id)
    return job


def begin_page() -> None:
    """Call before a page is drawn."""
    st.session_state[_SEEN_ACTIVE] = set()


def await_preview(key: str) -> None:
    """Waits a moment for the job's preview: drawing the page once with it is quicker than twice."""
    jobs, scoped, end = server_state.current().jobs, _scoped(key), time.monotonic() + _PREVIEW_WAIT_S
    while time.monotonic() < end and (job := jobs.find(scoped)) and job.active and job.preview is None:
        time.sleep(0.02)


def forget(key: str) -> None:
    """Removes the current scenario's job under `key`, and stops it if it is running."""
    server_state.current().jobs.forget(_scoped(key))


def watch(
    key: str,
    *,
    show_error: bool = True,
    expects_preview: bool = False,
    on_poll: Callable[[Job], None] | None = None,
) -> Job | None:
    """Draws the job's progress and a Stop button while it is active, and calls `on_poll` with each.

    The page is rerun when the job ends, and when it has a new preview.
    """
    job = find(key)
    if job and job.active:
        every = _PREVIEW_POLL_S if expects_preview and job.preview is None else POLL_S
        st.fragment(_progress, run_every=every)(_scoped(key), job.preview, on_poll)
    elif job and job.id in st.session_state.get(_SEEN_ACTIVE, ()):
        st.rerun()  # it ended while the page was being drawn, whose earlier parts would wait for it for ever
    elif job and job.error and show_error:
        messages.error(job.error)
    return job


def _progress(key: str, shown: object, on_poll: Callable[[Job], None] | None) -> None:
    jobs = server_state.current().jobs
    job = jobs.find(key)
    if job is None or not job.active or job.preview != shown:
        st.rerun()
    with st.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
        st.progress(job.report.done if job.report else 0.0, escape.markdown(f"{job.title} · {_stage(job)}"))
        if job.stopping:
            advice = "Ends it at once, without what it has found."
            st.button("Force stop", key=f"abandon:{key}", on_click=jobs.abandon, args=[key], help=advice)
        else:
            st.button(
                "Stop", key=f"stop:{key}", on_click=jobs.stop, args=[key], icon=":material/stop_circle:"
            )
        if on_poll:
            on_poll(job)


def _stage(job: Job) -> str:
    if job.stopping:
        return "Stopping, and keeping what was found"
    if job.report:
        return job.report.text
    return f"Waiting for {counted(job.ahead, 'earlier job')}" if job.ahead else _WARMING_UP


def _scoped(key: str) -> str:
    return f"{session.current_id()}/{key}"
