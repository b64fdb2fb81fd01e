"""The way out of a damaged store. It takes the place of every page."""

import streamlit as st

from medwaste.scenario.wording import counted
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import messages
from medwaste_dashboard.state import session
from medwaste_dashboard.store import DamagedStoreError, Store
from medwaste_dashboard.store.database import backup_path
from medwaste_dashboard.store.transfer import recover


def show(error: DamagedStoreError) -> None:
    store = Store()
    backup = backup_path(store.path)
    st.subheader("Your saved work cannot be opened", anchor=False)
    messages.error(error)
    source = (
        f" and from the backup of {labels.moment(backup.stat().st_mtime)}. Later changes may be missing."
        if backup.exists()
        else ". There is no backup."
    )
    st.write(f"medwaste can start a new file from all that is still readable{source} Nothing is deleted.")
    if st.button("Recover saved work", type="primary"):
        _recover(store)
    st.caption(escape.markdown(f"The files are in {store.path.parent}"))


def _recover(store: Store) -> None:
    with st.spinner("Recovering…"):
        aside, found = recover(store)
    st.session_state.clear()
    st.query_params.clear()
    said = f"Recovered {counted(found.scenarios, 'scenario')} and {counted(found.runs, 'run')}."
    session.warn(f"{said} Check your latest changes." + (f" The damaged file is {aside}." if aside else ""))
    st.rerun()
