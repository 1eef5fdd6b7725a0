"""A task as the player's scene holds it. `static/tasks` draws it, and looks up each verdict in its key."""

from typing import Any

from automata.teaching.tasks.judging import EMPTY, NO_NUMBER, Blanks, Choice, Shape
from automata.teaching.tasks.pictures import Picture
from automata.teaching.tasks.task import Task
from circuits.drawing.layout import GLYPHS

_INSTANCES, _SEEDS = 6, 24

Json = dict[str, Any]


def scene_of(kind: type[Task], options: dict[str, int]) -> Json:
    """Several different instances. What all of them share is held once, under `shared`."""
    tasks: dict[str, Task] = {}
    for seed in range(_SEEDS):
        task = kind(seed, **options)
        tasks.setdefault(repr(task.givens()), task)
        if len(tasks) == _INSTANCES:
            break
    first, *_ = instances = [
        {"prompt": task.prompt(), **_picture(task.picture()), **_key(task.key())} for task in tasks.values()
    ]
    shared = {name: value for name, value in first.items() if all(each[name] == value for each in instances)}
    own = [{name: value for name, value in each.items() if name not in shared} for each in instances]
    return {"shared": shared, "instances": own}


def _picture(picture: Picture) -> Json:
    """The picture as JSON, with its top left corner moved to the origin."""
    boxes, margin = picture.boxes, 0.1
    left = min(box.x - box.width / 2 for box in boxes) - margin
    top = min(box.y - box.height / 2 for box in boxes) - margin
    right = max(box.x + box.width / 2 for box in boxes) + margin
    bottom = max(box.y + box.height / 2 for box in boxes) + margin

    def moved(x: float, y: float) -> list[float]:
        return [round(x - left, 2), round(y - top, 2)]

    return {
        "size": moved(right, bottom),
        "boxes": [_trimmed([*moved(box.x, box.y), *box[2:]]) for box in boxes],
        "wires": [
            _trimmed([[each for point in wire.points for each in moved(*point)], wire.under])
            for wire in picture.wires
        ],
        "glyphs": {look: points for look, points in GLYPHS.items() if any(box.look == look for box in boxes)},
        "choosing": picture.choosing,
    }


def _key(key: Choice | Blanks | Shape) -> Json:
    if isinstance(key, Shape):
        return dict(vars(key))
    if isinstance(key, Choice):
        return {"cases": [_trimmed(list(case)) for case in key.cases]}
    return {"blanks": key.blanks, "praise": key.praise, "empty": EMPTY, "noNumber": NO_NUMBER}


def _trimmed(fields: list[Any]) -> list[Any]:
    """Remove the empty fields from the end of the list, and return it."""
    while fields[-1] in ("", (), None):
        fields.pop()
    return fields
