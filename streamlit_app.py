"""The web app: `streamlit run streamlit_app.py`. `gridward ui` serves the same from any folder."""

from gridward.app.ui.main import main

main()
