"""Parts of a page that a script of `assets/` draws in the browser.

Unlike Streamlit's charts and framed components, they are updated in place, so they keep their zoom.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from medwaste_dashboard.resources import ASSETS
from medwaste_dashboard.state.server_state import ASSETS_ROUTE


def mount(
    script: str,
    data: object,
    *,
    key: str,
    on_click: Callable[[Any], None] | None = None,
    isolated: bool = False,
) -> Any:
    """Gives `data` to the default export of `assets/{script}.js`, and returns each of its clicks once.

    `on_click` gets the click before the page is drawn again. `isolated` keeps the page's styles out.
    """

    def clicked() -> None:
        # While a job is watched, Streamlit may call this again for a part that is gone.
        if on_click and (click := st.session_state.get(key, {}).get("click")) is not None:
            on_click(click)

    part = st.components.v2.component(f"medwaste_{script}", js=_loader(script), isolate_styles=isolated)
    return part(key=key, data=data, on_click_change=clicked).get("click")


def clickable_html(html: str, *, key: str, on_click: Callable[[str], None]) -> None:
    """Draws HTML in which users' text is already escaped. A click gives its element's `data-click`."""
    mount("clickable", html, key=key, on_click=on_click)


@cache
def _loader(script: str) -> str:
    """The address is relative, since a proxy may put a path before it. Its query defeats a stale cache."""
    version = max(path.stat().st_mtime_ns for path in ASSETS.glob("*.*s"))
    address = f'new URL("{ASSETS_ROUTE}/{script}.js?{version}", document.baseURI)'
    # Streamlit takes a script of one line for a file's name.
    return f"export default async (part) =>\n  (await import({address})).default(part);"
