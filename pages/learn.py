"""Learn: how does it work, on my numbers?"""

from greyui import widgets
from greyui.lessons.topics import TOPIC, TOPICS
from greyui.panels import learn_films, learn_ideas, learn_operators, learn_steps
from greyui.text import literal
from greyui.visitor import current

panels = {
    "ideas": learn_ideas.ideas,
    "gm11": learn_steps.gm11,
    "relations": learn_steps.relations,
    "operators": learn_operators.playground,
    "shift": learn_films.shift,
    "replay": learn_films.replay,
}
topic = widgets.segments("learn.topic", literal(TOPIC), TOPICS, label_visibility="collapsed")
panels[topic](current())
