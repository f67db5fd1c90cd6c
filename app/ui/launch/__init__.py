"""What `gridward ui` hands to Streamlit, which puts this folder on the import path."""
