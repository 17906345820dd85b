"""The Session of the browser tab that this run belongs to."""

import streamlit as st

from greyui.state.session import Session


def current() -> Session:
    if "session" not in st.session_state:
        locale = (st.context.locale or "").lower()
        st.session_state["session"] = Session(language="zh" if locale.startswith("zh") else "en")
    return st.session_state["session"]
