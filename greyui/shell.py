"""The script that Streamlit runs for every page."""

from importlib import import_module

from greyui import launch

launch.wait_until_warm()
import_module("greyui.layout").draw()
