"""Reading pages of scan files into the store. This is what a worker process runs."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from answers.scans.characters import Image
from answers.scans.codes import find_codes
from answers.scans.fields import read_page
from answers.scans.flattening import flatten, shrunk
from answers.scans.labels import PageLabel
from answers.scans.layout import Layout
from answers.scans.pages import PageFile
from answers.scans.readings import Reading, ScannedPage, page_picture, save_page
from generator.support.files import write_whole

_SHOWN_LENGTH = 1500
_MOST_PAGES = 20_000


class Pages(NamedTuple):
    file: Path
    numbers: list[int]
    store: Path


def count_pages(file: Path) -> int:
    """0 if it cannot be opened."""
    try:
        with PageFile(file) as pages:
            return len(pages) if len(pages) <= _MOST_PAGES else 0
    except Exception:
        return 0


class PageReader:
    def __init__(self, exam: str, layouts: Mapping[str, Layout]) -> None:
        """`exam` is its tag, and `layouts` are by variant code."""
        self._exam, self._layouts = exam, layouts
        cv2.setNumThreads(1)  # the pages are what is spread over the cores

    def __call__(self, pages: Pages) -> None:
        with PageFile(pages.file) as file:
            for number in pages.numbers:
                try:
                    picture = file.page(number)
                except Exception:
                    save_page(pages.store, number, ScannedPage(state="damaged"))
                    continue
                page, shown = self.read(picture, partial(_is_black_and_white, file, number))
                if page.state != "blank":
                    write_whole(page_picture(pages.store, number), _jpeg(shown))
                save_page(pages.store, number, page)

    def read(self, picture: Image, is_black_and_white: Callable[[], bool] = bool) -> tuple[ScannedPage, Image]:
        """Also the picture to keep: upright and clean, if it is a sheet's."""
        if min(picture.shape) < 100:
            return ScannedPage(), picture
        if _is_blank(picture):
            return ScannedPage(state="blank"), picture
        sheets: dict[PageLabel, dict[str, Reading]] = {}
        shown, found = picture, find_codes(picture)
        if not found:
            return ScannedPage(state="unnamed" if _has_cells(picture) else ""), picture
        for label, corners in found.items():
            layout = self._layouts.get(label.paper) if label.exam == self._exam else None
            sheets[label] = {}
            if layout and (questions := layout.on_page(label.page)):
                flat = flatten(picture, corners, layout, label.page)
                sheets[label] = read_page(flat, questions, is_black_and_white)
                if len(found) == 1 and not any(each.doubt == "unseen" for each in sheets[label].values()):
                    shown = cv2.bitwise_not(flat.whole)
        return ScannedPage(sheets), shown


def _is_black_and_white(file: PageFile, number: int) -> bool:
    try:
        return file.is_black_and_white(number)
    except Exception:
        return True  # the answer that costs only a look


def _is_blank(picture: Image) -> bool:
    """Such as the back of a page. Its edges are left out, where a copier leaves a shadow."""
    small = cv2.resize(cv2.blur(shrunk(picture, 2), (3, 3)), (300, 300))[9:-9, 9:-9]
    return bool((cv2.morphologyEx(small, cv2.MORPH_BLACKHAT, np.ones((9, 9), np.uint8)) > 16).sum() < 20)


def _has_cells(picture: Image) -> bool:
    """Whether it shows a few rows of oblongs with the size and the shape of our cells."""
    scale = 1200 / max(picture.shape)
    small = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    paper = cv2.adaptiveThreshold(small, 255, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY, 21, 8)
    cells = 0
    for outline in cv2.findContours(paper, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
        if 200 < (area := cv2.contourArea(outline)) < 1100:
            short, long = sorted(cv2.minAreaRect(outline)[1])
            cells += area > 0.8 * short * long and 1.1 < long / short < 1.6
    return cells >= 20


def _jpeg(picture: Image) -> bytes:
    scale = _SHOWN_LENGTH / max(picture.shape)
    if scale < 1 and min(picture.shape) * scale > 1:
        picture = cv2.resize(picture, None, fx=scale, fy=scale)
    return cv2.imencode(".jpg", picture, (cv2.IMWRITE_JPEG_QUALITY, 55))[1].tobytes()
