"""The script that Streamlit runs for each tab, on each interaction."""

import streamlit as st

from medwaste_dashboard import navigation
from medwaste_dashboard.resources import ASSETS
from medwaste_dashboard.state import server_state

# Before the menu, or the browser would fetch the page's own icon from Google.
st.set_page_config(page_icon=str(ASSETS / "logo.svg"), layout="wide")
st.logo(str(ASSETS / "wordmark.svg"), size="large")
st.html(ASSETS / "dashboard.css")
page = navigation.menu()
st.set_page_config(page_title=f"{page.title} · medwaste")

with st.empty(), st.spinner("Starting medwaste…"):
    server_state.current().ready.wait()
    from medwaste_dashboard.pages import shell

shell.run(page)
