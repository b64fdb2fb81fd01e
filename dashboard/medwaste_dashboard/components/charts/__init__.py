"""Charts. Only `view` and `live_front` need Streamlit."""
