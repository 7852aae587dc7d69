"""The Streamlit dashboard. `safeweek dashboard` starts it; it has no public Python interface."""
