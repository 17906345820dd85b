"""Predictions of when, not how much: the next extreme periods, and the next crossings of levels."""

from greycore.events.extremes import Catastrophe, catastrophe, find_events, suggest_threshold
from greycore.events.waveform import Topological, topological

__all__ = [
    "Catastrophe",
    "Topological",
    "catastrophe",
    "find_events",
    "suggest_threshold",
    "topological",
]
