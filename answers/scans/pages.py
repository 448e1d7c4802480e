"""The pages of a PDF, TIFF, JPEG or PNG file, as grey pictures."""

import math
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
        if jpeg := _only_jpeg(page):  # what most copiers make, and drawing it takes three times as long
            upright = _fitted(_from_bitmap(jpeg.get_bitmap()))
            return np.ascontiguousarray(np.rot90(upright, -page.get_rotation() // 90))
        length = max(page.get_size())
        scale = min(max(length * _DPI / 72, _SHORTEST), _LONGEST) / length
        return _from_bitmap(page.render(scale=scale, prefer_bgrx=True))  # PDFium is far slower in grey

    def is_black_and_white(self, number: int) -> bool:
        """Whether that page was scanned without greys. It asks the pixels as stored, since resizing makes greys."""
        if self._pdf is None:
            with warnings.catch_warnings(action="ignore"):
                self._picture.seek(number - 1)
                return _lacks_greys(self._picture)
        pictures = self._pdf[number - 1].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        return any(_lacks_greys(each.get_bitmap().to_pil()) for each in pictures)


def _only_jpeg(page: pypdfium2.PdfPage) -> pypdfium2.PdfImage | None:
    """If the page is one JPEG from edge to edge, neither mirrored nor stretched, with nothing written over it."""
    if pypdfium2.raw.FPDFPage_CountObjects(page) != 1 or pypdfium2.raw.FPDFPage_GetAnnotCount(page):
        return None
    picture = next(page.get_objects())
    if not isinstance(picture, pypdfium2.PdfImage) or picture.get_filters(skip_simple=True) != ["DCTDecode"]:
        return None
    (left, bottom, right, top), (columns, rows) = page.get_bbox(), picture.get_px_size()
    width, height = right - left, top - bottom
    fills = np.allclose(picture.get_matrix().get(), (width, 0, 0, height, left, bottom), atol=width / 100)
    return picture if fills and math.isclose(columns * height, rows * width, rel_tol=0.01) else None


def _from_bitmap(bitmap: pypdfium2.PdfBitmap) -> Image:
    pixels: Image = bitmap.to_numpy()
    # A copy either way, as the pixels are freed with the bitmap.
    return pixels.copy() if pixels.ndim == 2 else cv2.cvtColor(pixels, cv2.COLOR_BGR2GRAY)


def _lacks_greys(picture: PIL.Image.Image) -> bool:
    counts = _eight_bits(picture).histogram()
    return 20 * sum(counts[64:192]) < sum(counts[:64])


def _grey(picture: PIL.Image.Image) -> Image:
    picture.draft("L", (_SHORTEST, _SHORTEST))
    return _fitted(np.asarray(_eight_bits(picture)))


def _fitted(grey: Image) -> Image:
    """Within _LONGEST. It shrinks by half at most at a time, so that no pixel is left out."""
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
    return picture if picture.mode == "L" else picture.convert("L")
