"""Drivers: what if the drivers change, and how do these series move together?"""

from greyui import widgets
from greyui.panels import notices
from greyui.panels.scenario import target_and_drivers
from greyui.panels.system import system
from greyui.text import t
from greyui.visitor import current

session = current()
titles = {"drivers": t("A target and its drivers"), "system": t("System prediction")}
mode = widgets.segments("drivers.mode", t("Question"), titles, label_visibility="collapsed")
notices.need_columns(session)
{"drivers": target_and_drivers, "system": system}[mode](session)
