"""The yardstick: a Streamlit page with a slider and two small charts, and nothing else."""

import plotly.graph_objects as go
import streamlit as st

shift = st.slider("Shift", 0.0, 500.0, step=1.0, key="shift")
values = [value + shift for value in (174, 179, 183, 189, 207, 234)]
for number, column in enumerate(st.columns(2)):
    figure = go.Figure(go.Scatter(y=values), layout={"height": 300})
    column.plotly_chart(figure, key=f"chart-{number}")
