"""Results as tables and sentences, shared by the screen and the reports. No Streamlit here."""
