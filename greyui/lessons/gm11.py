"""GM(1,1) one step at a time: each step's idea, formula, numbers and picture."""

from greycore.workings import gm11_workings
from greyui.content.forecast import Answer
from greyui.document import Section
from greyui.lessons.gm11_grading import grading_steps
from greyui.lessons.gm11_preparing import preparing_steps
from greyui.lessons.gm11_solving import solving_steps


def gm11_steps(result: Answer) -> list[Section]:
    work = gm11_workings(result.fit, len(result.forecast))
    return [*preparing_steps(result), *solving_steps(result, work), *grading_steps(result, work)]
