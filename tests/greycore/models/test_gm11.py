import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import greycore as grey
from tests.greycore.gm11_cases import PUBLISHED, each_course_case, nine_digits

series = st.lists(st.floats(1, 1000), min_size=4, max_size=20)


@each_course_case
def test_course_cases(case):
    fit = grey.fit(case["x"], shift=case["shift"])
    assert fit.params == nine_digits({"a": case["a"], "b": case["b"]})
    assert fit.fitted.tolist() == nine_digits(case["fitted"])
    assert fit.forecast(3).tolist() == nine_digits(case["forecast"])


@pytest.mark.parametrize("name", [name for name in PUBLISHED if name.startswith("gm11")])
def test_published_cases(name):
    case = PUBLISHED[name]
    x, options = case["input"]["x"], case["options"]
    fit = grey.fit(x, alpha=options.get("background_weight_on_current", 0.5))
    scores, forecast = grey.accuracy(fit), fit.forecast(options.get("horizon", 3)).tolist()
    found = {
        **fit.params,
        "level_ratio": grey.level_ratio(x).ratios.tolist(),
        "fitted": fit.fitted.tolist(),
        "fitted_k2_on": fit.fitted.tolist()[1:],
        "residual_k2_on": fit.residuals.tolist()[1:],
        "rel_err_pct_k2_on": (100 * scores.relative_errors).tolist()[1:],
        "deviation_k4_on": scores.ratio_deviations.tolist()[2:],
        "mean_rel_err_pct_over_n": 100 * scores.mean_relative_error_all,
        "mean_rel_err_over_n_minus_1": scores.mean_relative_error,
        "forecast": forecast if len(forecast) > 1 else forecast[0],
    }
    for key, expected in case["expected"].items():
        assert found[key] == nine_digits(expected), key


@given(series, st.floats(0, 1))
def test_agrees_with_the_textbook_form_at_80_digits(x, alpha):
    with mpmath.workdps(80):
        sums = np.cumsum([mpmath.mpf(value) for value in x])
        weight = mpmath.mpf(alpha)
        design = mpmath.matrix([[-z, 1] for z in weight * sums[1:] + (1 - weight) * sums[:-1]])
        a, b = mpmath.lu_solve(design.T * design, design.T * mpmath.matrix(x[1:]))
        if abs(a) > 5:
            return
        a = a if abs(a) > 1e-30 else mpmath.mpf(1e-30)
        expected = float((x[0] - b / a) * (mpmath.exp(-a * len(x)) - mpmath.exp(-a * (len(x) - 1))))
    assert grey.fit(x, alpha=alpha).forecast(1).item() == pytest.approx(expected, 1e-7, 1e-7)


@given(series, st.integers(-12, 15))
def test_scaling_the_data_scales_the_forecast(x, power):
    scaled = grey.fit(np.array(x) * 10.0**power).forecast(3) / 10.0**power
    assert scaled.tolist() == pytest.approx(grey.fit(x).forecast(3).tolist(), 1e-8, 1e-7)


@pytest.mark.parametrize("value", [0, 5, 0.1, 1e-12, 1e15])
def test_constant_data_forecast_the_constant(value):
    assert grey.fit([value] * 7).forecast(3).tolist() == [value] * 3


def test_the_first_value_moves_no_later_one():
    first, second = (grey.fit([start, 179, 183, 189]).fitted.tolist() for start in (174, 1e14))
    assert first[1:] == second[1:]
