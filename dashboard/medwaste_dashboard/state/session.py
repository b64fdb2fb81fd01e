"""What this browser tab is working on. It is named in the address, so a refresh comes back to it."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from medwaste.analysis.choose import knee
from medwaste.plan.front import Front
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.parsing.canonical import canonical
from medwaste_dashboard import escape, navigation
from medwaste_dashboard.state import baseline, intake
from medwaste_dashboard.state.workspace import Workspace, built, front_of
from medwaste_dashboard.store import ConflictError, SavedRun, SavedScenario, Store, StoreError
from medwaste_dashboard.store.snapshots import alike


def current() -> Workspace:
    """This browser tab's scenario, with the run that is on show and the picked plan."""
    saved = _saved()
    run = _run(saved)
    front = front_of(run.id) if run else None
    number = None
    if run and front:
        number = st.session_state.setdefault(f"pick:{run.id}", run.picked or knee(front) or 1)
        number = min(max(number, 1), len(front))
    return Workspace(saved, *built(saved.snapshot), run, front, number)


def current_id() -> str:
    """That of `current`, for less work."""
    return _saved().id


def require_scenario() -> Scenario:
    """The current scenario. Ends the page with an explanation if its tables have errors."""
    scenario = current().scenario
    if scenario is None:
        st.warning("The scenario's tables have errors. Mend them first.", icon=":material/error:")
        navigation.link("data", "Go to the tables")
        st.stop()
    return scenario


def require_plan() -> tuple[Front, int]:
    """The front and the picked plan's number. Ends the page with an explanation if there is none."""
    workspace = current()
    if workspace.front is None or workspace.plan_number is None:
        st.info("This page is about a plan, and this scenario has none yet. Solve it first.")
        navigation.link("plans", "Go to the plans")
        st.stop()
    return workspace.front, workspace.plan_number


def pick(plan_number: int) -> None:
    """Picks a plan of the run that is on show. The page calls `save_pick` once it has drawn that plan."""
    if run := _run(_saved()):
        st.session_state[f"pick:{run.id}"] = plan_number
        st.session_state["unsaved pick"] = run.id, plan_number


def save_pick() -> None:
    """Writes the last pick to the disk, which the map should not wait for."""
    if picked := st.session_state.pop("unsaved pick", None):
        with suppress(StoreError):  # a full disk must not stop the planner from looking
            Store().pick(*picked)


def save_tables(tables: Tables, label: str, *, revision: int | None = None) -> None:
    """One step of undo, named by `label`. `revision` is that of the tables on which the edit was made.

    If another tab has saved since then, both are kept: this tab goes on in a copy.
    """
    workspace, store, tables = current(), Store(), canonical(tables)
    saved = workspace.saved
    baseline.mark(workspace)
    try:
        store.save_tables(saved.id, tables, label, revision=saved.revision if revision is None else revision)
    except ConflictError:
        copy = store.scenario(open_copy(f"{saved.name} (this tab's edit)"))
        store.save_tables(copy.id, tables, label, revision=copy.revision)
        warn(
            f"“{saved.name}” was changed elsewhere while you were editing it. Both versions are kept: "
            f"you are now working on “{copy.name}”."
        )


def open_scenario(scenario_id: str, run_id: str | None = None) -> None:
    """Switches this browser tab to a scenario. With no `run_id`, it shows the latest run that fits."""
    store = Store()
    st.session_state["scenario"] = scenario_id
    # A chosen run stays on show only until a newer one arrives, or the tables change.
    runs = store.runs(scenario_id)
    st.session_state["run"] = (
        (run_id, (runs[0].id, store.scenario(scenario_id).snapshot)) if run_id and runs else None
    )
    with suppress(StoreError):
        store.mark_opened(scenario_id)
        if notes := intake.take_reading_notes(scenario_id):
            warn(f"From reading the file: {'. '.join(note.rstrip('.') for note in notes)}.")


def close_scenario() -> None:
    """Switches to the scenario that was used before this one."""
    open_scenario(intake.first_scenario())


def open_new(tables: Tables, name: str) -> str:
    """Saves the tables as a new scenario, switches to it and returns its id."""
    scenario_id = Store().add_scenario(name, canonical(tables))
    open_scenario(scenario_id)
    return scenario_id


def open_copy(name: str) -> str:
    """Switches to a new copy and returns its id. It has the front that is on show, and knows its parent."""
    saved = _saved()
    run = _run(saved)
    scenario_id = Store().copy_scenario(saved.id, name, run_id=run.id if run else None)
    open_scenario(scenario_id)
    return scenario_id


def notify(text: str) -> None:
    """A passing note in plain text, shown when the page is next drawn."""
    st.session_state.setdefault("notes", []).append(text)


def warn(text: str) -> None:
    """A note in plain text that stays above the page until it is dismissed."""
    st.session_state["warning"] = text


def guarded(callback: Callable[..., object]) -> Callable[..., None]:
    """For a widget's callback that saves: if it cannot, the page is still drawn, under a warning."""

    def call(*arguments: Any) -> None:
        try:
            callback(*arguments)
        except StoreError as error:
            warn(str(error))

    return call


def show_notes(place: DeltaGenerator) -> None:
    """Draws what `notify` and `warn` were given."""
    for text in st.session_state.pop("notes", []):
        st.toast(escape.markdown(text))
    if "warning" in st.session_state:
        with place.container(horizontal=True, vertical_alignment="center"):
            st.warning(escape.markdown(st.session_state["warning"]), icon=":material/warning:")
            st.button("Dismiss", on_click=lambda: st.session_state.pop("warning", None))


def keep_in_address() -> None:
    """Writes the scenario and the run into the address, which a switch of page empties."""
    scenario_id, (run_id, _) = _saved().id, st.session_state["run"] or (None, None)
    for key, value in (("scenario", scenario_id), ("run", run_id)):
        if value is None and key in st.query_params:
            del st.query_params[key]
        elif value is not None and st.query_params.get(key) != value:
            st.query_params[key] = value


def _saved() -> SavedScenario:
    listed = {saved.id: saved for saved in Store().scenarios()}
    wanted = st.session_state.get("scenario") or st.query_params.get("scenario")
    if wanted not in listed:
        if wanted:
            notify("That scenario has been deleted, or belongs to other saved work.")
        close_scenario()
        return Store().scenario(st.session_state["scenario"])
    if "scenario" not in st.session_state:
        open_scenario(wanted, st.query_params.get("run"))
    return listed[wanted]


def _run(saved: SavedScenario) -> SavedRun | None:
    runs = Store().runs(saved.id)
    chosen, chosen_at = st.session_state["run"] or (None, None)
    if runs and chosen_at and not (chosen_at[0] == runs[0].id and alike(chosen_at[1], saved.snapshot)):
        chosen = st.session_state["run"] = None
    if chosen is None and not any(alike(run.snapshot, saved.snapshot) for run in runs):
        chosen = baseline.edited_from(saved.id, runs)
    return min(
        runs, key=lambda run: (run.id != chosen, not alike(run.snapshot, saved.snapshot)), default=None
    )
