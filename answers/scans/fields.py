"""Reading each question's boxes on a flattened page. Nothing here knows a key."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from answers.scans.characters import ALPHABET, EMPTY, STRUCK, Image, character_odds
from answers.scans.flattening import FlatPage
from answers.scans.ink import MARK, Ink
from answers.scans.layout import Box
from answers.scans.readings import DRAWN, Doubt, Reading

_SURE = 0.5
"""The least probability, of all its characters together, at which a number may go unseen."""
_PLAIN = 0.9
"""The probability of a character that needs no second look."""
_TICK, _TRACE, _DUSTY = 90, 20, 20
"""Areas: of a sure tick; of what a lost number leaves, beyond dust; of the dust in a row of a speckled page."""
_DOT = 10
"""In pixels: the widest dot, and the thickest dash."""
_EMPTY, _POINT, _MINUS, _PLUS = map(ALPHABET.index, (EMPTY, ".", "-", "+"))


class _Run(NamedTuple):
    """A row of cells, read."""

    text: str
    certainty: float


def read_page(
    page: FlatPage, questions: Mapping[str, Sequence[Box]], is_black_and_white: Callable[[], bool] = bool
) -> dict[str, Reading]:
    """By question, from the boxes of each.

    `is_black_and_white` says so of the scan. It is slow, and asked only where it matters.
    """
    ink = Ink(page.ink, page.top)
    numbers = {code: cells for code, boxes in questions.items() if (cells := _having(boxes, "number"))}
    # The cells for corrections are mostly empty, so they show what dust looks like on this page.
    dust = median([ink.traces(_having(questions[code], "correction")) for code in numbers] or [0])
    clean = ink.dusted() if dust > _DUSTY and len(numbers) > 2 else ink
    readings = {code: _read(clean, boxes) for code, boxes in questions.items()}
    # Where most frames are not found, the few that are may be something else.
    if 2 * sum(each.doubt == "unseen" for each in readings.values()) > len(readings):
        return {code: replace(each, doubt="unseen") for code, each in readings.items()}
    # A black-and-white scan can drop a light pen, leaving specks or nothing. Where it did, no box is known to be blank.
    blank = {code for code, each in readings.items() if not (each.text or each.doubt)}
    faint = {code for code in blank & numbers.keys() if ink.traces(numbers[code]) > 2 * dust + _TRACE}
    broken = len(faint) + sum(readings[code].doubt == "unsure" for code in numbers)
    if broken >= max(3, (len(numbers.keys() - blank) + len(faint)) / 5):
        faint = blank
    # Nor is one where grain could hide a pencil, or where a box that seems blank has a very pale one.
    answers = filter(None, (_having(questions[code], "number", "option") for code in blank))
    if blank != faint and (ink.is_grainy or any(map(clean.has_pale_stroke, answers))):
        faint = blank
    # A dropped pen may leave no trace at all, so blanks count only where most writing came through well.
    clear = sum(bool(readings[code].text) and not readings[code].doubt for code in numbers or readings)
    if blank != faint and broken and clear <= 4 * broken and is_black_and_white():
        faint = blank
    return readings | {code: replace(readings[code], doubt="faint") for code in faint}


def _having(boxes: Sequence[Box], *roles: str) -> list[Box]:
    return [box for box in boxes if box.role in roles]


def _read(ink: Ink, boxes: Sequence[Box]) -> Reading:
    if boxes[0].role == "number":
        reading = _answer(ink, boxes)
    elif boxes[0].role == "option":
        reading = _option(ink, boxes)
    elif boxes[0].role == "id":
        reading = Reading(
            re.sub(r"\D", "?", _run(ink, _having(boxes, "id")).text.replace(EMPTY, "")), "", ink.png(boxes)
        )
    else:
        reading = Reading(DRAWN if ink.area(boxes[0], 1.5) >= MARK else "", "", ink.png(boxes))
    # A box that is folded away, covered or out of the picture is not a blank one.
    return reading if all(map(ink.is_framed, boxes)) else replace(reading, doubt="unseen")


def _answer(ink: Ink, boxes: Sequence[Box]) -> Reading:
    left, right = _having(boxes, "number", "exponent"), _having(boxes, "correction", "correction_exponent")
    first, second = _number(ink, left), _number(ink, right)
    if not (second.text or second.doubt):
        return replace(first, picture=ink.png(left))
    # Ink on the right that makes no number is a stray stroke, or a correction that was itself crossed out.
    counts = second if second.is_number or (second.text and not first.is_number) else first
    return Reading(counts.text, "corrected", ink.png(left, right))


def _number(ink: Ink, cells: Sequence[Box]) -> Reading:
    number = _run(ink, _having(cells, "number", "correction"))
    power = _run(ink, _having(cells, "exponent", "correction_exponent"))
    text = number.text + (f"e{power.text}" if power.text else "")
    if STRUCK in text:
        return Reading(text.replace(STRUCK, "?"), "struck")
    is_sure = number.certainty * power.certainty >= _SURE and (not text or Reading(text).is_number)
    return Reading(text.replace(EMPTY, ""), "" if is_sure else "unsure")


def _run(ink: Ink, cells: Sequence[Box]) -> _Run:
    areas = [ink.area(cell) for cell in cells]
    if max(areas) < MARK:
        return _Run("", 1)
    inked = [index for index, area in enumerate(areas) if area]
    # A cell beside the ink is read too unless it is clean, as a point may sit on the frame.
    beside = [n for n in (inked[0] - 1, inked[-1] + 1) if 0 <= n < len(cells) and not ink.is_clean(cells[n])]
    span = range(min(inked + beside), max(inked + beside) + 1)
    odds = character_odds([ink.patch(cells[index]) for index in span])
    written = [index for index, row in zip(span, odds, strict=True) if row.argmax() != _EMPTY] or [0]
    for index, row in zip(span, odds, strict=True):
        if written[0] < index < written[-1] and ink.traces([cells[index]]):  # between digits, a speck is a point
            row[_POINT], row[_EMPTY] = row[_POINT] + row[_EMPTY], 0
        if written[0] <= index < written[-1] and row.max() < _PLAIN:
            _weigh_shape(row, *ink.extent(cells[index]), is_first=index == written[0])
    # Ink that the network takes for nothing leaves the number in doubt.
    sure = (
        0 if row.argmax() == _EMPTY and areas[n] >= 2 * MARK else row.max() for n, row in zip(span, odds, strict=True)
    )
    # A dot that stands apart from the number is dust.
    text = re.sub(r"^\. +| +\.$", "", "".join(ALPHABET[row.argmax()] for row in odds).strip())
    return _Run(text, math.prod(sure) if text else 0)


def _weigh_shape(odds: Image, width: int, height: int, *, is_first: bool) -> None:
    """The network hesitates over a dot at half height and over a very short minus. Their shape and place tell."""
    is_dash = width >= 1.5 * height
    if 0 < height <= _DOT and (is_dash if is_first else width <= _DOT):
        moved = _PLAIN * odds
        moved[_PLUS] *= not is_first  # a dash may be what is left of a plus
        odds -= moved
        odds[_MINUS if is_first else _POINT] += moved.sum()


def _option(ink: Ink, boxes: Sequence[Box]) -> Reading:
    areas = [ink.area(box) for box in boxes]
    marked = [index for index, area in enumerate(areas) if area >= MARK]
    ticked = [index for index in marked if not ink.is_blacked_out(boxes[index])]
    chosen = ticked if len(marked) > 1 else marked
    doubt: Doubt = "ticks" if len(marked) > 1 else "struck" if marked != ticked else ""
    # A small mark; or none, but a part of one, or a ring round the box.
    rings = (ink.area(box._replace(x=box.x - 4, width=3.2), 0) >= MARK for box in boxes)
    if not doubt and (areas[marked[0]] < _TICK if marked else max(areas) > _TRACE or any(rings)):
        doubt = "unsure"
    is_plain = len(marked) > 1 and marked == ticked and all(area >= _TICK or area <= _TRACE for area in areas)
    ticks = "".join(str(index + 1) for index in ticked) if is_plain else ""
    first, last = boxes[0], boxes[-1]
    label = min(51, boxes[1].x - first.x - first.width - 4)
    shown = [*boxes, last._replace(x=max(box.x for box in boxes), width=last.width + label)]
    return Reading(str(chosen[0] + 1) if len(chosen) == 1 else "", doubt, ink.png(shown), ticks)
