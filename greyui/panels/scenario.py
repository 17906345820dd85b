"""The Drivers page for one target: its baseline, and a scenario of the user's own."""

from contextlib import suppress
from functools import partial

import pandas as pd
import streamlit as st

from greycore import periods
from greycore.advice import advised_steps
from greycore.formatting import format_number, format_percent
from greycore.messages import GreyError, Message, Verdict
from greycore.multivariate import DRIVER_MODELS, DriverFit, fit_drivers, suggest_drivers
from greyui import show, widgets
from greyui.content.drivers import NOT_CAUSE, Outlook
from greyui.panels import downloads, notices
from greyui.panels import relation_controls as controls
from greyui.panels.forecast_controls import steps_slider
from greyui.show import Card
from greyui.state.session import Session
from greyui.state.settings import GROWTH_PERCENT
from greyui.text import literal, md, t

_MOST_DRIVERS = 8


def target_and_drivers(session: Session) -> None:
    columns = _controls(session)
    frame = notices.unbroken_frame(session, columns)
    with notices.stopping(session):
        fit = fit_drivers(
            frame, frame.columns[0], drivers=list(frame.columns[1:]), model=session["drivers.model"]
        )
    top = st.container()
    left, right = st.columns([3, 2], border=True)
    try:
        with right:
            steps = session["steps"] or advised_steps(len(fit.actual))
            steps_slider(steps)
            future, changed = _future(session, fit, columns[1:], steps)
        outlook = _outlook(session, fit, future, changed, columns)
    except GreyError as error:
        with left:
            show.alert(Verdict("error", error.message))
        return
    with top:
        show.cards(*_cards(outlook))
    with left:
        show.chart(outlook.chart(), "drivers", caption=False)
    show.remarks(outlook.cautions())
    show.notes([*fit.notes, NOT_CAUSE])
    table = outlook.forecast_table()
    show.table(table)
    downloads.row("drivers", partial(outlook.report, session.dataset.unit), table)
    with st.expander(t("Equation, parameters and fitted values")):
        show.blocks(outlook.model_blocks(), "model")


def _controls(session: Session) -> list[int]:
    """The target, then its drivers."""
    target = controls.main_column(session, "drivers.target")
    left, middle, right = st.columns([1, 2, 1])
    with left:
        widgets.select("drivers.target", t("Target"), controls.column_names(session), value=target)
    chosen = session["drivers.drivers"]
    with middle:
        drivers = widgets.several(
            "drivers.drivers",
            t("Drivers, suggested by relational degree") if chosen is None else t("Drivers"),
            controls.column_names(session, [target]),
            value=_suggested(session, target) if chosen is None else chosen,
            most=_MOST_DRIVERS,
        )
    with right:
        titles = {name: form.title for name, form in DRIVER_MODELS.items()}
        hint = literal(DRIVER_MODELS[session["drivers.model"]].use)
        widgets.select("drivers.model", t("Model"), titles, help=hint)
    return [target, *drivers]


def _suggested(session: Session, target: int) -> list[int]:
    def compute() -> list[int]:
        frame = session.frame(range(len(session.dataset.names)))
        try:
            return frame.columns.get_indexer(suggest_drivers(frame, frame.columns[target])).tolist()
        except GreyError:  # fitting will name the cause, and offer the way out
            return controls.other_columns(session, "drivers.drivers", [target], 1)

    return session.remember(("drivers", target), compute)


def _future(
    session: Session, fit: DriverFit, drivers: list[int], steps: int
) -> tuple[pd.DataFrame, bool]:
    """The drivers' future values, and whether the user has changed any."""
    names, rates = dict(zip(drivers, fit.drivers, strict=True)), dict(session["drivers.growth"])
    for column, name in names.items():
        widgets.number(
            f"growth-{column}",
            md("Growth of {name}, % a period", name=name),
            rates.get(column),
            partial(session.set_entry, "drivers.growth", [column]),
            low=GROWTH_PERCENT[0],
            high=GROWTH_PERCENT[1],
            step=1.0,
            placeholder=t("Its own forecast"),
        )
    growth = {name: rates[column] / 100 for column, name in names.items() if column in rates}
    future = fit.future_drivers(steps, growth=growth)
    labels = periods.labels(future.index)
    typed = [row for row in session["drivers.typed"] if row[0] in names and row[1] in labels]
    for column, period, value in typed:
        future.iloc[labels.index(period), drivers.index(column)] = value

    def store(row: int, column: str, value: float | None) -> None:
        session.set_entry("drivers.typed", [int(column), labels[row]], value)

    st.caption(t("Future drivers. Double-click a cell to change it."))
    widgets.number_grid("future", future, names, store, rounded=True)
    if growth or typed:
        st.button(t("Back to the baseline"), on_click=partial(_reset, session))
    return future, bool(growth or typed)


def _reset(session: Session) -> None:
    session["drivers.growth"], session["drivers.typed"] = [], []
    session.revision += 1


def _outlook(
    session: Session, fit: DriverFit, future: pd.DataFrame, changed: bool, columns: list[int]
) -> Outlook:
    filled, forecast = (
        controls.filled_in(session, columns),
        fit.forecast(len(future), future=future),
    )
    if not changed:
        return Outlook(fit, future, forecast, None, filled)
    baseline = None
    with suppress(GreyError):  # a driver has no forecast of its own
        baseline = fit.forecast(len(future))
    return Outlook(fit, future, baseline, forecast, filled)


def _cards(outlook: Outlook) -> list[Card]:
    period, cards = periods.spoken(outlook.main.index[-1]), []
    if outlook.baseline is not None:
        value = format_number(outlook.baseline.iloc[-1], outlook.digits)
        detail = Message("Each driver follows its own forecast.")
        cards.append(Card(Message("Baseline for {period}", period=period), value, detail))
    label = Message("Scenario for {period}", period=period)
    if outlook.scenario is None:
        cards.append(Card(label, "—", Message("Give a driver a growth rate, or type its values.")))
    else:
        detail = Message("There is no baseline: a driver has no usable forecast of its own.")
        if (change := outlook.change()) is not None:
            difference, share = change[["difference", "share"]].iloc[-1].tolist()
            detail = Message(
                "Against the baseline: {difference} ({share:%})", difference=difference, share=share
            )
        cards.append(Card(label, format_number(outlook.scenario.iloc[-1], outlook.digits), detail))
    error = format_percent(outlook.fit.mean_relative_error)
    return [
        *cards,
        Card(Message("Fit error"), error, Message("On the known values, not on a forecast.")),
    ]
