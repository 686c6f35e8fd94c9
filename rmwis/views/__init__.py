"""Pure functions from results to what people see. Nothing here knows Streamlit."""
