"""All that a visitor sees before signing in, and the way out again."""

import json
from pathlib import Path

import streamlit as st

from gridward.app.services.access.users import accounts
from gridward.app.services.access.visits import VISIT_SECONDS, is_vouched_for
from gridward.app.ui import visitor
from gridward.app.ui.escaping import escaped
from gridward.app.ui.workspace import served_folder
from gridward.schema.results.users import User

_NARROW = """<style>[data-testid="stMain"] [data-testid="stMainBlockContainer"] {
  max-width: 30rem; padding-top: 16vh; }</style>"""


def show() -> None:
    folder = served_folder()
    st.caption("To Gridward, the asset reliability service.")
    st.html(_NARROW)
    if st.session_state.pop("has_signed_out", False):
        st.success("You have signed out.", icon=":material/check:")
    known = (accounts(folder) or {}).values()
    claims = st.user.to_dict()
    if not known:
        st.info("Nobody can sign in yet. On the server, run `gridward users add NAME`.")
    elif is_vouched_for(claims):
        st.error("Your account has no access here. Ask whoever runs Gridward to add it.")
        st.button("Use another account", on_click=st.logout)
    elif any(account.password_hash is None for account in known):
        if claims.get("is_logged_in"):
            st.info("Your visit has ended. Sign in again to go on.")
        st.button("Sign in with your organisation", type="primary", on_click=st.login)
    if any(account.password_hash for account in known):
        _ask_for_a_password(folder)


def _ask_for_a_password(folder: Path) -> None:
    with st.form("sign_in"):
        name = st.text_input("Name", autocomplete="username")
        password = st.text_input("Password", type="password", autocomplete="current-password")
        submitted = st.form_submit_button("Sign in", type="primary")
    if submitted:
        visits = visitor.visits(folder)
        st.session_state["token"] = visits.sign_in(name, password, address=visitor.address())
        st.rerun()


def show_account(folder: Path, user: User) -> None:
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        st.caption(f"Signed in as {escaped(user.name)}, {user.role}", width="content")
        st.button("Sign out", icon=":material/logout:", on_click=_sign_out, args=(folder, user))
        if token := st.session_state.get("token"):
            # Streamlit forgets a visitor at each reload, and cannot set a cookie from the server.
            cookie = f"{visitor.cookie_name(folder)}={token}; path=/; max-age={VISIT_SECONDS}"
            secure = '(location.protocol === "https:" ? "; secure" : "")'
            script = f"document.cookie = {json.dumps(f'{cookie}; samesite=strict')} + {secure}"
            with st.container(key="script-of-cookie"):
                st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)


def _sign_out(folder: Path, user: User) -> None:
    visitor.visits(folder).sign_out(visitor.token(folder))
    st.session_state.clear()
    st.session_state["has_signed_out"] = True
    if user.signs_in_with == "oidc":
        st.logout()
