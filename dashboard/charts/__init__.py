"""Altair charts. Each function takes figures and gives a chart, and none calls Streamlit."""
