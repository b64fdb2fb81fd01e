"""Folium maps that work offline. Only `view` needs Streamlit."""
