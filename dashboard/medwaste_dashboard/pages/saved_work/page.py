"""Saved work: scenarios and their runs, notes, the bin, and everything as one file."""

import time

import streamlit as st

from medwaste.errors import MedwasteError
from medwaste.scenario.wording import amount, counted
from medwaste_dashboard import escape, labels, navigation
from medwaste_dashboard.components import messages
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace
from medwaste_dashboard.store import ConflictError, SavedRun, SavedScenario, Store, snapshots
from medwaste_dashboard.store.store import Field, Kind
from medwaste_dashboard.store.transfer import export_all, import_all

_RUNS_IN_FULL = 8


def show() -> None:
    workspace, store = session.current(), Store()
    left, right = st.columns([2, 3], gap="large")
    with left:
        st.subheader("Scenarios", anchor=False)
        _scenarios(store, workspace)
        _bin(store)
        _whole_file(store)
    with right:
        st.subheader("This scenario", anchor=False)
        _this_scenario(store, workspace)
        st.subheader("Its runs", anchor=False)
        runs = store.runs(workspace.id)
        if not runs:
            st.caption("None yet. Each solve is kept here, with the exact tables that it was solved for.")
        every = len(runs) <= _RUNS_IN_FULL or st.toggle(f"Show all {len(runs)}")
        for run in runs if every else runs[:_RUNS_IN_FULL]:
            _run(store, workspace, run)


def _scenarios(store: Store, workspace: Workspace) -> None:
    scenarios = sorted(store.scenarios(), key=lambda saved: -saved.updated)
    with st.container(border=True, height=420 if len(scenarios) > 7 else "content"):
        for saved in scenarios:
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                facts = f"{counted(len(store.runs(saved.id)), 'run')} · edited {labels.moment(saved.updated)}"
                st.markdown(f"**{escape.markdown(saved.name)}**  \n:small[:gray[{facts}]]", width="stretch")
                if saved.id == workspace.id:
                    st.badge("In use", icon=":material/check:", color="green")
                else:
                    st.button("Use", key=f"use:{saved.id}", on_click=session.open_scenario, args=[saved.id])


def _this_scenario(store: Store, workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _text_field("Name", "scenarios", workspace.saved, "name")
        if st.button("Copy", icon=":material/content_copy:"):
            session.open_copy(f"{workspace.name} (copy)")
            st.rerun()
        if st.button(
            "Delete", icon=":material/delete:", help="It goes to the bin, from which it can be restored."
        ):
            store.set_deleted("scenarios", workspace.id, True)
            session.close_scenario()
            session.notify(f"“{workspace.name}” is in the bin.")
            st.rerun()
    _text_field("Notes", "scenarios", workspace.saved, "notes")


def _run(store: Store, workspace: Workspace, run: SavedRun) -> None:
    on_show = workspace.run is not None and run.id == workspace.run.id
    facts = [
        labels.moment(run.created),
        counted(run.plans, "plan") + f", plan {run.picked} picked" * bool(run.picked),
        f"cost from {amount(run.least_cost)} per cycle",
        f"risk from {labels.risk(run.least_risk)} {labels.RISK_UNIT}",
    ]
    edited = not snapshots.alike(run.snapshot, workspace.saved.snapshot)
    badges = " :green-badge[on show]" * on_show + " :gray-badge[edited since]" * edited
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            title = f"**{escape.markdown(run.name)}**{badges}"
            st.markdown(f"{title}  \n:small[:gray[{' · '.join(facts)}]]", width="stretch")
            if st.button("Show", key=f"show:{run.id}"):
                session.open_scenario(workspace.id, run.id)
                navigation.go_to("plans")
            with st.popover("More", key=f"more:{run.id}"):
                _text_field("Name of the run", "runs", run, "name")
                _text_field("Notes on the run", "runs", run, "notes")
                if edited:
                    st.button("Go back to its tables", key=f"back:{run.id}", on_click=_go_back, args=[run])
                st.button(
                    "Delete the run",
                    key=f"bin:{run.id}",
                    on_click=session.guarded(store.set_deleted),
                    args=["runs", run.id, True],
                )
        if run.notes:
            st.caption(escape.markdown_lines(run.notes))


@session.guarded
def _go_back(run: SavedRun) -> None:
    session.save_tables(Store().tables_at(run.snapshot), f"go back to the tables of {run.name}")
    session.open_scenario(session.current().id, run.id)


def _text_field(label: str, kind: Kind, saved: SavedScenario | SavedRun, field: Field) -> None:
    was: str = getattr(saved, field)
    key = f"{field}:{saved.id}:{hash(was)}"

    @session.guarded
    def save() -> None:
        text = st.session_state[key].strip()
        try:
            Store().retitle(kind, saved.id, field, text or was * (field == "name"), was=was)
        except ConflictError:
            session.warn(f"That was changed in another tab, whose text is shown now. Yours was: {text}")

    if field == "name":
        st.text_input(label, was, max_chars=120, key=key, on_change=save)
    else:
        st.text_area(
            label, was, key=key, on_change=save, placeholder="Sources, assumptions, what was decided…"
        )


def _bin(store: Store) -> None:
    binned: list[tuple[Kind, str, str]] = [
        ("scenarios", each.id, each.name) for each in store.scenarios(deleted=True)
    ]
    for saved in store.scenarios():
        binned += [
            ("runs", run.id, f"{saved.name}: {run.name}") for run in store.runs(saved.id, deleted=True)
        ]
    if not binned:
        return
    with st.expander(f"Bin ({len(binned)})", icon=":material/delete:", key="bin"):
        for kind, key, name in binned:
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                st.markdown(escape.markdown(name), width="stretch")
                st.button(
                    "Restore",
                    key=f"restore:{key}",
                    on_click=session.guarded(store.set_deleted),
                    args=[kind, key, False],
                )
        with st.popover("Empty the bin"):
            st.button("Delete these for good", type="primary", on_click=session.guarded(store.empty_bin))


def _whole_file(store: Store) -> None:
    st.subheader("Everything as one file", anchor=False)
    st.caption(escape.markdown(f"Your work is saved as you go, in {store.path}"))
    st.download_button(
        "Download all saved work",
        lambda: export_all(store),
        f"medwaste-{time.strftime('%Y-%m-%d')}.sqlite3",
        "application/vnd.sqlite3",
        icon=":material/download:",
        on_click="ignore",
    )
    upload = st.file_uploader(
        "Add the work in such a file. Nothing here is overwritten.", key="saved-work-file"
    )
    if upload is not None and st.button("Import it", type="primary"):
        try:
            with st.spinner("Checking every plan in it…"):
                added = import_all(store, upload.getvalue())
        except MedwasteError as error:
            messages.error(error)
            return
        session.notify(f"Added {counted(added.scenarios, 'scenario')} and {counted(added.runs, 'run')}.")
        if added.skipped:
            session.warn(f"Not imported: {'; '.join(added.skipped)}")
        st.rerun()
