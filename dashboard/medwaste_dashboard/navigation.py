"""The list of pages, and links between them. Each is a folder of `pages` with a `page.show()`."""

import importlib
from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import Page as StreamlitPage


class Page(NamedTuple):
    """An entry of the menu. `path` is its address, and `folder` holds its code."""

    title: str
    path: str
    folder: str
    icon: str


PAGES = (
    Page("Which plan?", "plans", "plans", "scatter_plot"),
    Page("Your data", "data", "data", "table"),
    Page("Compare", "what-if", "what_if", "compare_arrows"),
    Page("Will it hold?", "stress", "stress", "monitor_heart"),
    Page("Hand it on", "hand-on", "export", "ios_share"),
    Page("Saved work", "saved-work", "saved_work", "folder_open"),
)


def menu() -> StreamlitPage:
    """Draws the menu, and returns the page that the address names."""
    return st.navigation([_page(page.path) for page in PAGES], position="top")


def go_to(path: str, **query: str) -> None:
    """Switches to the page whose address is `path`."""
    st.switch_page(_page(path), query_params=query)


def link(path: str, label: str, **query: str) -> None:
    """Draws a link to the page whose address is `path`."""
    st.page_link(_page(path), label=label, icon=":material/arrow_forward:", query_params=query)


def show(module: str) -> None:
    """Draws a module of `pages`. It is imported only now, so the first screen need not wait for it."""
    with st.empty(), st.spinner("Loading…"):
        page = importlib.import_module(f"medwaste_dashboard.pages.{module}")
    page.show()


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
