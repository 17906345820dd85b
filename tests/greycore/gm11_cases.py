import json
from pathlib import Path

import pytest

_CASES = json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))
PUBLISHED = {case["id"]: case for case in _CASES["published"]}
each_course_case = pytest.mark.parametrize("case", _CASES["course"], ids=lambda case: case["id"])


def nine_digits(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-15)
