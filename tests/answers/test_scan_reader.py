"""What the reader makes of one page. Everything on these pages is written by a simulated pen."""

import cv2
import numpy as np
import PIL.Image
import pytest
from hypothesis import given
from hypothesis import strategies as st

from answers.scans.codes import find_codes
from answers.scans.flattening import flatten
from answers.scans.issued import load_sheets
from answers.scans.labels import PageLabel, exam_tag, parse_label
from answers.scans.layout import PAGE, lay_out
from answers.scans.pages import PageFile
from answers.scans.reader import PageReader, Pages
from answers.scans.readings import load_page
from answers.simulated.paper import Written, photographed, scanned
from generator.exam.record import Paper, PaperPart, load_record
from tests.on_paper import filled, issue
from tests.sample_exam import question

WRITTEN = {"Q1a": "-70,25e-3", "Q1b": "1469.38", "Q1c": "2", "Q1d": "4", "Q1e": "a drawing"}
READ = {"Q1a": "-70.25e-3", "Q1b": "1469.38", "Q1c": "2", "Q1d": "4", "Q1e": "✎"}
NOTHING = dict.fromkeys(WRITTEN)
PER_MM = 200 / 25.4


class Sheet:
    def __init__(self, root):
        self.issued, (self.paper,) = issue(root, 1)
        self.layout = load_sheets(self.issued)["101"].layout
        self.reader = PageReader(exam_tag(load_record(self.issued).fingerprint), {self.paper.code: self.layout})

    def page(self, seed=0, **answers):
        return filled(self.issued, self.paper, seed, **answers)[0]

    def read(self, picture):
        (readings,) = self.reader.read(picture)[0].sheets.values()
        return {code: (each.text, each.doubt) for code, each in readings.items()}

    def read_file(self, path):
        store = path.with_suffix("")
        store.mkdir()
        self.reader(Pages(path, [1], store))
        (readings,) = load_page(store, 1).sheets.values()
        return {code: (each.text, each.doubt) for code, each in readings.items()}

    def corner(self, code, index=0):
        box = self.layout.on_page(1)[code][index]
        return round(box.x * PER_MM), round(box.y * PER_MM)


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    return Sheet(tmp_path_factory.mktemp("reader"))


def torn(page, _):
    page[:220, :220] = page[-220:, :220] = 255
    return page


DEGRADED = {
    "scan": scanned,
    "black and white": lambda page, random: scanned(page, random, black_and_white=True),
    "photo": photographed,
    "small photo": lambda page, random: cv2.resize(photographed(page, random), None, fx=0.6, fy=0.6, interpolation=3),
    "large photo": lambda page, random: cv2.resize(photographed(page, random), None, fx=1.27, fy=1.27),
    "two corners torn off": torn,
}


@pytest.mark.parametrize("degrade", DEGRADED.values(), ids=DEGRADED)
def test_it_reads_what_was_written_and_finds_no_ink_where_there_is_none(sheet, degrade):
    random = np.random.default_rng(5)
    assert sheet.read(degrade(sheet.page(1, **WRITTEN), random)) == {code: (text, "") for code, text in READ.items()}
    assert set(sheet.read(degrade(sheet.page(**NOTHING), random)).values()) == {("", "")}


@pytest.mark.parametrize("degrade", DEGRADED.values(), ids=DEGRADED)
def test_ink_comes_back_to_within_a_third_of_a_mm_of_where_it_was_written(sheet, degrade):
    page = sheet.page(**NOTHING)
    cells = [box for box in sheet.layout.boxes if box.page == 1 and box.role in ("number", "correction_exponent")]
    centres = [(round((box.x + 3.5) * PER_MM), round((box.y + 4.5) * PER_MM)) for box in cells]
    for centre in centres:
        cv2.circle(page, centre, 6, 0, -1)
    picture = degrade(page, np.random.default_rng(6))
    (corners,) = find_codes(picture).values()
    flat, top, _ = flatten(picture, corners, sheet.layout, 1)
    per_mm = flat.shape[1] / PAGE[0]
    for centre in centres:
        x, y = np.rint((np.array(centre) / PER_MM - (0, top)) * per_mm).astype(int)
        dot = np.argwhere(flat[y - 16 : y + 17, x - 16 : x + 17] > 128)
        assert np.abs(dot.mean(axis=0) - 16).max() < per_mm / 3


@pytest.mark.parametrize("turns", range(4))
def test_the_picture_that_is_kept_is_upright_and_shows_a_note_in_the_margin(sheet, turns):
    page = sheet.page(**WRITTEN)
    cv2.circle(page, (round(5 * PER_MM), round(260 * PER_MM)), 12, 0, -1)
    kept = sheet.reader.read(np.rot90(page, turns).copy())[1]
    per_mm = kept.shape[1] / PAGE[0]
    assert kept.shape[0] == PAGE[1] * per_mm
    assert kept[round(260 * per_mm), round(5 * per_mm)] < 50 < 200 < kept[round(250 * per_mm), round(5 * per_mm)]


@pytest.mark.parametrize("seed", range(4))
def test_what_is_crossed_out_or_corrected_is_in_doubt(sheet, seed):
    changed = {
        "Q1a": Written("123,4", struck=True),
        "Q1b": Written("55", struck=True, correction="-6,25e2"),
        "Q1c": Written("1", struck=True),
        "Q1d": Written("1", struck=True, correction="3"),
    }
    read = sheet.read(scanned(sheet.page(seed, **changed), np.random.default_rng(seed)))
    assert [read[code][1] for code in changed] == ["struck", "corrected", "struck", "ticks"]
    assert (read["Q1b"][0], read["Q1d"][0]) == ("-6.25e2", "3")


def test_nothing_but_clean_paper_is_blank(sheet):
    page = sheet.page(**NOTHING)
    x, y = sheet.corner("Q1a")
    cv2.line(page, (x + 25, y + 15), (x + 22, y + 55), 205, 2)  # the faintest pencil
    x, y = sheet.corner("Q1b")
    page[y - 8 : y + 80, x + 100 : x + 300] = 255  # glare
    x, y = sheet.corner("Q1c", 1)
    cv2.circle(page, (x + 24, y + 24), 40, 60, 2)
    read = sheet.read(page)
    assert read["Q1a"] != ("", "")
    assert (read["Q1b"], read["Q1c"][1], read["Q1e"]) == (("", "unseen"), "unsure", ("", ""))


def test_writing_that_a_black_and_white_scan_dropped_is_not_blank(sheet):
    empty, page = sheet.page(**NOTHING), sheet.page(**WRITTEN)
    survives = np.random.default_rng(0).random(page.shape) < 0.02
    read = sheet.read(np.where(survives & (page < 160), 0, empty).astype(np.uint8))
    assert read["Q1a"][1] and read["Q1b"][1]


def saved(path, page, mode="L", dpi=200, threshold=None):
    page = cv2.resize(page, None, fx=dpi / 200, fy=dpi / 200)
    page = page if threshold is None else cv2.threshold(page, threshold, 255, cv2.THRESH_BINARY)[1]
    PIL.Image.fromarray(page).convert(mode).save(path, dpi=(dpi, dpi))
    return path


@pytest.mark.parametrize(
    ("name", "mode", "dpi"), [("a.tif", "1", 300), ("b.pdf", "1", 300), ("c.pdf", "L", 200), ("d.jpg", "RGB", 200)]
)
def test_pencil_that_vanished_beside_broken_writing_is_not_blank(sheet, tmp_path, name, mode, dpi):
    page, empty = sheet.page(**WRITTEN), sheet.page(**NOTHING)
    pencil = np.minimum(empty, np.maximum(page, 190))
    # Only the upper half of one number was pressed hard enough.
    x, y = sheet.corner("Q1a", 0)
    pencil[y : y + 32, x : x + 500] = page[y : y + 32, x : x + 500]
    read = sheet.read_file(saved(tmp_path / name, pencil, mode, dpi, 150))
    assert read.pop("Q1a")[1]
    assert set(read.values()) == {("", "faint")}


GRAIN = {
    "dither": lambda page, _: np.asarray(PIL.Image.fromarray(page).convert("1").convert("L")),
    "noise": lambda page, random: np.clip(page + random.normal(0, 30, page.shape), 0, 255).astype(np.uint8),
}


@pytest.mark.parametrize("grain", GRAIN.values(), ids=GRAIN)
@pytest.mark.parametrize("paper", [0.8, 0.91, 0.94, 0.97])
def test_pencil_that_grain_hides_is_not_blank(sheet, grain, paper):
    pencil = np.minimum(sheet.page(**NOTHING), 185 + sheet.page(1, **WRITTEN) * (70 / 255))
    read = sheet.read(grain((pencil * paper).astype(np.uint8), np.random.default_rng(3)))
    assert [code for code, found in read.items() if found == ("", "")] == []


@pytest.mark.parametrize("degrade", [scanned, photographed])
@pytest.mark.parametrize("grey", [205, 220])
def test_the_palest_pencil_is_not_blank(sheet, degrade, grey):
    pencil = np.minimum(sheet.page(**NOTHING), grey + sheet.page(1, **WRITTEN) * (1 - grey / 255)).astype(np.uint8)
    read = sheet.read(degrade(pencil, np.random.default_rng(3)))
    assert [code for code, found in read.items() if found == ("", "")] == []


def test_a_blank_counts_in_grey_and_beside_writing_that_came_through(sheet, tmp_path):
    assert set(sheet.read_file(saved(tmp_path / "a.pdf", sheet.page(**NOTHING))).values()) == {("", "")}
    page = sheet.page(1, **WRITTEN | {"Q1b": None})
    read = sheet.read_file(saved(tmp_path / "b.tif", page, "1", threshold=200))
    assert (read["Q1a"], read["Q1b"]) == ((READ["Q1a"], ""), ("", ""))


@pytest.mark.parametrize("seed", range(3))
def test_it_reads_a_dot_at_half_height_and_a_very_short_minus(sheet, seed):
    page, empty = sheet.page(seed, **NOTHING | {"Q1a": "-27.35"}), sheet.page(**NOTHING)
    cells = sheet.layout.on_page(1)["Q1a"]
    corners = [sheet.corner("Q1a", index) for index, cell in enumerate(cells) if cell.role == "number"]
    inked = [(x, y) for x, y in corners if (page != empty)[y + 10 : y + 62, x + 12 : x + 43].any()]
    for (x, y), down, length, thickness in ((inked[0], 43, 10, 2), (inked[3], 30, 0, 5)):
        page[y : y + 71, x : x + 55] = empty[y : y + 71, x : x + 55]
        cv2.line(page, (x + 24, y + down), (x + 24 + length, y + down), 40, thickness)
    assert sheet.read(cv2.threshold(page, 200, 255, cv2.THRESH_BINARY)[1])["Q1a"] == ("-27.35", "")


@pytest.mark.parametrize("seed", range(3))
def test_a_leading_point_that_touches_the_frame_is_not_dropped(sheet, seed):
    page, empty = sheet.page(seed, **NOTHING | {"Q1a": "-375"}), sheet.page(**NOTHING)
    corners = [sheet.corner("Q1a", index) for index in range(8)]
    x, y = next((x, y) for x, y in corners if (page != empty)[y + 10 : y + 62, x + 12 : x + 43].any())
    page[y : y + 71, x : x + 55] = empty[y : y + 71, x : x + 55]
    cv2.circle(page, (x + 28, y + 65), 4, 40, -1)
    text, doubt = sheet.read(scanned(page, np.random.default_rng(seed)))["Q1a"]
    assert text == ".375" or doubt


def test_pages_without_codes_are_told_apart(sheet):
    page = sheet.page(**WRITTEN)
    page[:220] = page[-220:] = 255
    with PageFile(sheet.issued / "handout/101.pdf") as file:
        pictures = (page, file.page(1), np.full_like(page, 250))
    found = [sheet.reader.read(scanned(each, np.random.default_rng(0)))[0] for each in pictures]
    assert [(each.state, each.sheets) for each in found] == [("unnamed", {}), ("", {}), ("blank", {})]


@given(
    st.lists(st.sampled_from(["number", "verdict", "open"]) | st.integers(2, 26), min_size=1, max_size=40),
    st.booleans(),
)
def test_boxes_keep_clear_of_each_other_and_of_the_codes(kinds, anonymous):
    asked = tuple(
        question(f"Q{n}a", kind) if isinstance(kind, str) else question(f"Q{n}a", "choice", options=("x",) * kind)
        for n, kind in enumerate(kinds)
    )
    paper = Paper(student_id="1", name="", code="", parts=(PaperPart(exercise="", points=1, data={}, questions=asked),))
    layout = lay_out(paper, anonymous=anonymous)
    for page in range(1, layout.pages + 1):
        covered = np.zeros((2 * PAGE[1], 2 * PAGE[0]), int)
        codes = [(x, y, layout.code_size, layout.code_size) for x, y in layout.corners]
        for x, y, width, height in np.array(codes + [b[3:] for b in layout.boxes if b.page == page]) * 2:
            covered[int(y) : int(y + height), int(x) : int(x + width)] += 1
        assert covered.max() == 1
        assert covered.sum() == covered[20:-20, 20:-20].sum()
    assert [code for page in range(layout.pages) for code in layout.on_page(page + 1) if code != "id"] == [
        each.code for each in asked
    ]


def test_only_our_codes_are_labels():
    assert parse_label("AP1QRSTUAB23CD45023") == (PageLabel("QRSTU", "AB23-CD45", 2), 3)
    assert [parse_label(text) for text in ("", "https://example.org", "AP1QRSTUAB23CD45024")] == [None] * 3


@pytest.mark.parametrize("seed", [*range(4), 127, 218])
def test_codes_that_lie_anywhere_give_no_sure_reading_and_no_crash(sheet, seed):
    """As in a photo of scraps, or of several copies of one page. The last two seeds put a code on a tick box."""
    page, random = sheet.page(**WRITTEN), np.random.default_rng(seed)
    scraps, side = np.full_like(page, 255), 220
    codes = [page[:side, :side], page[:side, -side:], page[-side:, -side:], page[-side:, :side]]
    for code, place in zip(codes[: 1 + seed % 4], random.permutation(70), strict=False):
        y, x = side * np.array(divmod(place, 7))
        scraps[y : y + side, x : x + side] = np.rot90(code, random.integers(4))
    assert {doubt for _, doubt in sheet.read(scraps).values()} == {"unseen"}
