"""The list of pages. Each is a module of `views` with a function `show()`."""

import importlib
from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import Page as StreamlitPage


class Page(NamedTuple):
    title: str
    path: str
    folder: str
    icon: str


PAGES = (
    Page("Which plan?", "plans", "plans", "scatter_plot"),
    Page("Your data", "data", "data", "table"),
    Page("What if?", "what-if", "what_if", "compare_arrows"),
    Page("Will it hold?", "stress", "stress", "monitor_heart"),
    Page("Hand it on", "hand-on", "export", "ios_share"),
    Page("Saved work", "saved-work", "saved_work", "folder_open"),
)


def menu() -> StreamlitPage:
    return st.navigation([_page(page.path) for page in PAGES], position="top")


def go_to(path: str, **query: str) -> None:
    st.switch_page(_page(path), query_params=query)


def link(path: str, label: str, **query: str) -> None:
    st.page_link(_page(path), label=label, icon=":material/arrow_forward:", query_params=query)


def show(module: str) -> None:
    """A view is imported when it is first shown, so the first screen does not wait for the others."""
    with st.empty(), st.spinner("Loading…"):
        view = importlib.import_module(f"medwaste_dashboard.pages.{module}")
    view.show()


def _page(path: str) -> StreamlitPage:
    page = next(page for page in PAGES if page.path == path)
    icon = f":material/{page.icon}:"
    return st.Page(
        lambda: show(f"{page.folder}.page"),
        title=page.title,
        icon=icon,
        url_path=path,
        default=page is PAGES[0],
    )
