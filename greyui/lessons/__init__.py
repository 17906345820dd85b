"""Worked steps and demonstrations, for the Learn page and the reports. No Streamlit here."""
