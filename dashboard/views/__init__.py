"""The five pages. A folder named `pages` would be served by Streamlit without the login."""
