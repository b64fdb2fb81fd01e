"""Plotly charts. Only `view` needs Streamlit."""
