"""The pages of a PDF, TIFF, JPEG or PNG file, as grey pictures."""

import warnings
from pathlib import Path
from typing import Literal

import cv2
import numpy as np
import PIL.Image
import pypdfium2

from answers.scans.characters import Image

_DPI = 200
_SHORTEST, _LONGEST = 2300, 3300
"""Pixels along a page. A PDF made from a photo may claim any size."""


class PageFile:
    """Opening it, and reading a page, may raise anything: a damaged file can fail at any step."""

    def __init__(self, path: Path) -> None:
        with path.open("rb") as file:
            is_pdf = b"%PDF-" in file.read(1024)
        self._pdf = pypdfium2.PdfDocument(path) if is_pdf else None
        if self._pdf is None:
            with warnings.catch_warnings(action="ignore"):
                self._picture = PIL.Image.open(path, formats=("TIFF", "JPEG", "PNG"))

    def __enter__(self) -> "PageFile":
        return self

    def __exit__(self, *_: object) -> Literal[False]:
        (self._picture if self._pdf is None else self._pdf).close()
        return False

    def __len__(self) -> int:
        if self._pdf is not None:
            return len(self._pdf)
        # A phone's JPEG may hold a second picture, such as a map of depth.
        return int(getattr(self._picture, "n_frames", 1)) if self._picture.format == "TIFF" else 1

    def page(self, number: int) -> Image:
        """From 1."""
        if self._pdf is None:
            with warnings.catch_warnings(action="ignore"):
                self._picture.seek(number - 1)
                return _grey(self._picture)
        page = self._pdf[number - 1]
        length = max(page.get_size())
        scale = min(max(length * _DPI / 72, _SHORTEST), _LONGEST) / length
        # PDFium draws a scan four times as fast in colour as in grey.
        colours: Image = page.render(scale=scale, prefer_bgrx=True).to_numpy()
        return cv2.cvtColor(colours, cv2.COLOR_BGRA2GRAY)

    def is_black_and_white(self, number: int) -> bool:
        """Whether that page was scanned without greys. It asks the pixels as stored, since resizing makes greys."""
        if self._pdf is None:
            with warnings.catch_warnings(action="ignore"):
                self._picture.seek(number - 1)
                return _lacks_greys(self._picture)
        pictures = self._pdf[number - 1].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        return any(_lacks_greys(each.get_bitmap().to_pil()) for each in pictures)


def _lacks_greys(picture: PIL.Image.Image) -> bool:
    counts = _eight_bits(picture).histogram()
    return 20 * sum(counts[64:192]) < sum(counts[:64])


def _grey(picture: PIL.Image.Image) -> Image:
    picture.draft("L", (_SHORTEST, _SHORTEST))
    grey = np.asarray(_eight_bits(picture))
    # By halves, so that no step leaves out a pixel.
    while (length := max(grey.shape)) > _LONGEST:
        scale = 1 / 2 if length >= 2 * _SHORTEST else _LONGEST / length
        height, width = (max(1, round(side * scale)) for side in grey.shape)
        grey = cv2.resize(grey, (width, height))
    return grey


def _eight_bits(picture: PIL.Image.Image) -> PIL.Image.Image:
    if picture.mode.startswith("I"):
        picture = PIL.Image.fromarray((np.asarray(picture) >> 8).astype(np.uint8))
    elif picture.has_transparency_data:
        picture = PIL.Image.alpha_composite(PIL.Image.new("RGBA", picture.size, "white"), picture.convert("RGBA"))
    return picture.convert("L")
