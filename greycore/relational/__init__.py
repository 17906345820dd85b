"""Grey relational analysis (灰色关联分析): of series along time, and of alternatives."""

from greycore.relational.deng import Relation, deng_coefficients, relate
from greycore.relational.liu import LiuDegrees, absolute_degree, liu_degrees
from greycore.relational.matrices import Advantage, advantage, relate_all
from greycore.relational.normalizing import NORMALIZATIONS
from greycore.relational.ranking import Ranking, rank
from greycore.relational.robustness import Stability, stability

__all__ = [
    "NORMALIZATIONS",
    "Advantage",
    "LiuDegrees",
    "Ranking",
    "Relation",
    "Stability",
    "absolute_degree",
    "advantage",
    "deng_coefficients",
    "liu_degrees",
    "rank",
    "relate",
    "relate_all",
    "stability",
]
