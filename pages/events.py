"""Events: when is the next extreme year, and what shape follows?"""

from greycore.inputs import observe
from greyui import widgets
from greyui.panels import notices, timing
from greyui.text import t
from greyui.visitor import current

session = current()
titles = {
    "catastrophe": t("Next extreme (catastrophe prediction)"),
    "topological": t("Waveform (topological prediction)"),
}
mode = widgets.segments("events.mode", t("Question"), titles, label_visibility="collapsed")
series = notices.unbroken_series(session)
with notices.stopping(session):
    observe(series)
{"catastrophe": timing.next_extreme, "topological": timing.waveform}[mode](session, series)
