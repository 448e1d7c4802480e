"""Finding the corner codes in a picture."""

from collections.abc import Iterator
from typing import TypeAlias

import cv2
import numpy as np
import zxingcpp

from answers.scans.characters import Image
from answers.scans.labels import PageLabel, parse_label

Corners: TypeAlias = dict[int, Image]
"""By corner of the page, the four points of its code in the picture, clockwise from the code's top left."""

_ENOUGH = 4
_QR = zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode)


def find_codes(picture: Image) -> dict[PageLabel, Corners]:
    """For each page of a sheet that `picture` shows, at any angle."""
    found: dict[PageLabel, Corners] = {}
    for scale, version in _versions(picture):
        thorough = version is not picture  # it takes twice as long, and most pages need no second try
        for code in zxingcpp.read_barcodes(version, _QR, try_downscale=thorough, try_invert=thorough):
            if parsed := parse_label(code.text):
                at = code.position
                points = [(each.x, each.y) for each in (at.top_left, at.top_right, at.bottom_right, at.bottom_left)]
                found.setdefault(parsed[0], {}).setdefault(parsed[1], np.array(points, np.float32) / scale)
        if found and all(len(corners) == _ENOUGH for corners in found.values()):
            break
    return found


def _versions(picture: Image) -> Iterator[tuple[float, Image]]:
    """As it is; smoothed, against speckles and dithering; and sharpened, against blur and too few pixels."""
    yield 1, picture
    yield 1, cv2.GaussianBlur(picture, (0, 0), 1.2)
    scale = min(2, 3000 / max(picture.shape))
    large = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC)
    yield scale, cv2.addWeighted(large, 2.5, cv2.blur(large, (9, 9)), -1.5, 0)
