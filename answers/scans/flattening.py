"""From a picture of a page to its ink, flat and in the place where it was printed.

The corner codes give the perspective. Paper also curls, so the printed frames are then found one by one, from the
corners inwards, each near where those already found say it should be.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import cv2
import numpy as np

from answers.scans.characters import PER_MM, Image
from answers.scans.codes import Corners
from answers.scans.layout import PAGE, Box, Layout

_SIZE = (PAGE[0] * PER_MM, PAGE[1] * PER_MM)
_COARSE = 4
"""Pixels to the mm when looking for frames."""
_REACH = 3 * _COARSE
"""Less than half a cell, so that a row cannot be matched one cell along."""
_FARTHEST = 20 * _COARSE
_LEAST_MATCH = 0.3
_BENDS = ((4.0, 110.0), (0.6, 35.0))
"""How far paper strays from flat, and over what length, in mm: a broad curl, and ripples."""
_ERROR = 0.15
"""In mm, of a frame that was found."""
_FORETOLD = 0.3
"""In mm. A frame whose neighbours tell its place as closely as this is not looked for."""
_MESH = 3
"""In mm. It divides the width of the page."""
_MARGIN = 5
"""In mm, of the paper that is flattened above the first box and below the last."""


class FlatPage(NamedTuple):
    """Its pictures have 0 for paper and 255 for black."""

    ink: Image
    """At PER_MM, of the part of the page that has boxes."""
    top: int
    """Of that part, in mm."""
    whole: Image
    """Coarse, and with its curl: for a person to read."""


def flatten(picture: Image, corners: Corners, layout: Layout, page: int) -> FlatPage:
    square = layout.code_size * np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    printed = np.vstack([square + layout.corners[corner] for corner in corners])
    seen = np.vstack(list(corners.values()))
    to_picture = _perspective(printed * PER_MM, seen)
    strays = cv2.perspectiveTransform(seen[None], np.linalg.inv(to_picture))[0] / PER_MM - printed
    boxes = tuple(box for box in layout.boxes if box.page == page)
    per_mm = np.mean([cv2.arcLength(code, closed=True) for code in corners.values()]) / (4 * layout.code_size)
    whole = _coarse_ink(picture, to_picture, float(per_mm))
    places, weights = _find_frames(whole, boxes, printed, strays)
    top, bottom = math.floor(min(box.y for box in boxes)), math.ceil(max(box.y + box.height for box in boxes))
    ink = _ink(_straightened(picture, to_picture, places, weights, top - _MARGIN, bottom + _MARGIN))
    return FlatPage(ink, top - _MARGIN, whole)


def _perspective(printed: Image, seen: Image) -> Image:
    if len(seen) > 8:
        return np.asarray(cv2.findHomography(printed, seen)[0])
    # One or two codes are too little to tell a perspective from.
    affine = np.linalg.lstsq(np.column_stack([printed, np.ones(len(printed))]), seen, rcond=None)[0]
    return np.vstack([affine.T, (0, 0, 1)])


def _coarse_ink(picture: Image, to_picture: Image, per_mm: float) -> Image:
    """At _COARSE, with the perspective taken out. The picture shrinks first, or a thin frame could be stepped over."""
    shrink = max(1, round(per_mm / _COARSE))
    to_small = np.linalg.inv(_enlarging(shrink)) @ to_picture @ _enlarging(PER_MM / _COARSE)
    size, flags = (PAGE[0] * _COARSE, PAGE[1] * _COARSE), cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    grey = cv2.warpPerspective(shrunk(picture, shrink), to_small, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)
    return _ink(grey)


def shrunk(picture: Image, times: int) -> Image:
    return cv2.resize(picture, None, fx=1 / times, fy=1 / times, interpolation=cv2.INTER_AREA)


def _enlarging(times: float) -> Image:
    """From the centre of a pixel to the same place in a picture so many `times` as large."""
    return np.array([(times, 0, (times - 1) / 2), (0, times, (times - 1) / 2), (0, 0, 1)])


def _ink(grey: Image) -> Image:
    """Darkness against the paper nearby, which takes shadows away."""
    small = grey
    while small.shape[1] > 2 * PAGE[0]:  # OpenCV halves far faster than it quarters
        small = shrunk(small, 2)
    wider_than_a_tick_box = np.ones((19, 19), np.uint8)
    paper = cv2.morphologyEx(cv2.blur(small, (3, 3)), cv2.MORPH_CLOSE, wider_than_a_tick_box)
    paper = cv2.resize(np.maximum(paper, np.uint8(paper.mean() / 4 + 1)), grey.shape[::-1])
    return cv2.bitwise_not(cv2.divide(grey, paper, scale=255))


@lru_cache(maxsize=16)
def _frames(boxes: tuple[Box, ...]) -> tuple[Image, Image]:
    """The frames as printed, at _COARSE, and the windows (left, top, right, bottom) on them that are looked for."""
    drawn = np.zeros(_SIZE[::-1], np.uint8)
    for box in boxes:
        x, y, width, height = (round(each * PER_MM) for each in box[3:])
        drawn[y - 1 : y + height + 1, x - 1 : x + width + 1] = 255
        drawn[y + 1 : y + height - 1, x + 1 : x + width - 1] = 0
    return _softened(shrunk(drawn, PER_MM // _COARSE)), np.rint(_COARSE * np.array(list(_windows(boxes)))).astype(int)


def _windows(boxes: Sequence[Box]) -> Iterator[tuple[float, float, float, float]]:
    for (_, role), group in groupby(boxes, lambda box: (box.question, box.role)):
        run = list(group)
        step = 1 if role == "option" else 4
        for first, last in ((run[n], run[n : n + step][-1]) for n in range(0, len(run), step)):
            left, top, right, bottom = first.x, first.y, last.x + last.width, last.y + last.height
            if role in ("open", "name"):
                yield from ((x - 1, y - 1, x + 9, y + 9) for x in (left, right - 8) for y in (top, bottom - 8))
            else:
                yield left - 1, top - 0.75, right + 1, bottom + 1


def _softened(coarse: Image) -> Image:
    return cv2.GaussianBlur(coarse, (5, 5), 0.8)


def _bends(columns: Image, rows: Image, places: Image) -> Iterator[tuple[Image, Image]]:
    """For each of _BENDS, two factors of its covariance with `places`: one for each column, one for each row."""
    across, down = (columns[:, None] - places[:, 0]) ** 2, (rows[:, None] - places[:, 1]) ** 2
    for size, length in _BENDS:
        yield size * np.exp(-across / (2 * length**2)), size * np.exp(-down / (2 * length**2))


def _find_frames(ink: Image, boxes: tuple[Box, ...], known: Image, strays: Image) -> tuple[Image, Image]:
    """How far the page has moved, as a Gaussian process: places in mm, and the weight of each one's covariance.

    Both are updated as each frame is found. Solving for the weights at the end would wake all of numpy's threads.
    """
    (frames, windows), coarse = _frames(boxes), np.pad(_softened(ink), _FARTHEST + _REACH)
    places = np.vstack([known, (windows[:, :2] + windows[:, 2:]) / 2 / _COARSE])
    expected = np.zeros_like(places)
    covariance = np.sum([across * down for across, down in _bends(places[:, 0], places[:, 1], places)], axis=0)
    weights, mixing = np.zeros_like(places), np.eye(len(places))
    waiting = list(range(len(places)))
    while waiting:
        index = waiting[0] if waiting[0] < len(known) else waiting[int(covariance.diagonal()[waiting].argmin())]
        waiting.remove(index)
        if index < len(known):
            shift = strays[index]
        else:
            is_foretold = covariance[index, index] < _FORETOLD**2
            shift = None if is_foretold else _match(coarse, frames, windows[index - len(known)], expected[index])
        if shift is None:
            continue
        variance = covariance[index, index] + _ERROR**2
        # Far from what its neighbours foretell, a match is handwriting that looks like a frame.
        if index >= len(known) and np.abs(shift - expected[index]).max() > 0.5 + 4 * np.sqrt(variance):
            continue
        surprise, spread = (shift - expected[index]) / variance, covariance[index] / variance
        for mean, matrix in ((expected, covariance), (weights, mixing)):
            mean += matrix[:, index, None] * surprise
            matrix -= matrix[:, index, None] * spread
    return places, weights


def _match(padded: Image, frames: Image, window: Image, expected: Image) -> Image | None:
    left, top, right, bottom = window.tolist()
    x, y = (min(max(round(each * _COARSE) + _FARTHEST, 0), 2 * _FARTHEST) for each in expected.tolist())
    around = padded[top + y : bottom + y + 2 * _REACH, left + x : right + x + 2 * _REACH]
    scores = cv2.matchTemplate(around, frames[top:bottom, left:right], cv2.TM_CCOEFF_NORMED)
    _, best, _, (column, row) = cv2.minMaxLoc(scores[1:-1, 1:-1])
    if best < _LEAST_MATCH:
        return None
    across, down = _vertex(scores[row + 1, column : column + 3]), _vertex(scores[row : row + 3, column + 1])
    return np.array([(each + 1 - _REACH - _FARTHEST) / _COARSE for each in (x + column + across, y + row + down)])


def _vertex(three: Image) -> float:
    """Where the parabola through three scores peaks, from the middle one."""
    before, middle, after = map(float, three)
    return min(max((after - before) / max(2 * (2 * middle - before - after), 1e-6), -1), 1)


def _straightened(picture: Image, to_picture: Image, places: Image, weights: Image, top: int, bottom: int) -> Image:
    """The curl and the perspective are worked out on a mesh, and taken out of the picture in one pass."""
    step = _MESH * PER_MM
    # One more all round, as resizing is only linear between the centres of the outermost.
    columns, rows = (
        np.arange(start - _MESH / 2, end + 1.5 * _MESH, _MESH) * PER_MM - 0.5
        for start, end in ((0, PAGE[0]), (top, bottom))
    )
    mesh = np.stack(np.meshgrid(columns, rows), -1)
    for across, down in _bends(columns / PER_MM, rows / PER_MM, places):
        for axis in (0, 1):
            mesh[..., axis] += np.einsum("cp,rp->rc", across, down * weights[:, axis] * PER_MM)
    seen = cv2.perspectiveTransform(mesh, to_picture).astype(np.float32)
    x, y = (cv2.resize(seen[..., axis], None, fx=step, fy=step)[step:-step, step:-step] for axis in (0, 1))
    return cv2.remap(picture, x, y, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
