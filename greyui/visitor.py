"""The Session of the browser tab that this run belongs to."""

from collections.abc import Callable

import streamlit as st

from greyui.state.session import Session
from greyui.text import speaking


def current() -> Session:
    if "session" not in st.session_state:
        locale = (st.context.locale or "").lower()
        st.session_state["session"] = Session(language="zh" if locale.startswith("zh") else "en")
    return st.session_state["session"]


def rerun_alone(page: Callable[[Session], None]) -> None:
    """Draw a page whose own controls rerun only it, unless they change what the shell shows."""
    session = current()

    def shell_state() -> tuple[object, ...]:
        return session.dataset, session.span, session.complaint, st.session_state.get("go_to")

    drawn_for = shell_state()

    @st.fragment
    def fragment() -> None:
        if shell_state() != drawn_for:
            st.rerun()
        with speaking(session.language):
            page(session)

    fragment()
