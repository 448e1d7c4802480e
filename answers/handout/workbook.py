"""The answer workbook that each student fills in, and the table for a whole class."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from answers.handout.subscripts import plain_xml, rich_xml
from answers.handout.workbook_layout import SLOT_MARK, DatumLine, Outline, QuestionLine, WorkbookLayout, lines_of
from answers.spreadsheets import writing
from answers.spreadsheets.streaming import SheetColumn, StreamedSheet, StreamedWorkbook, Styled
from generator.exam.record import Paper, PaperPart, Question, Record
from generator.exam.settings import Heading
from generator.exercise.graph import Graph
from generator.exercise.markup import Writer
from generator.notation import plain_unit
from generator.text import Language, Wording

__all__ = ["write_class_table", "write_workbook"]

_SHEET = "xl/worksheets/sheet1.xml"
_CELL = re.compile(r'(<c r="\w+" s="\d+") t="(s|inlineStr)">(.*?)</c>')
_SLOT = re.compile(f">(?:{SLOT_MARK}|&#{ord(SLOT_MARK)};)(\\d+)<")
"""openpyxl writes a character reference when lxml is installed."""


class _Given(NamedTuple):
    symbol: str
    label: str
    value: float
    unit: str


@dataclass(frozen=True)
class _Blank:
    """A workbook with slots."""

    packed: bytes
    """A zip of all but the sheet."""
    pieces: list[str]
    """The sheet's XML, with a slot's number in every second place, where its cell's type and content belong."""


def write_workbook(
    path: Path,
    heading: Heading,
    paper: Paper,
    wording: Wording,
    rule: str = "",
    graphs: Mapping[str, Graph] | None = None,
) -> None:
    """`rule` is the sentence that says how close an answer must be. With `graphs`, by exercise id, the workbook also
    has the data of the paper's data tables.

    openpyxl lays out each distinct form once; a paper's own texts and numbers are then put into its XML.
    """
    exercises, cells = [], [_text(plain_xml(text)) for text in (paper.student_id, paper.name, paper.code)]
    codes = {question.code.casefold() for question in paper.questions}
    for part in paper.parts:
        data = list(_shown_data(graphs[part.exercise], part, heading.language)) if graphs else []
        asked = [_asking(question, wording) for question in part.questions]
        # A drop-down would let the student choose only one option.
        lines = (
            QuestionLine(q.code, q.kind, q.unit, () if q.several else q.options, lines_of(text))
            for q, text in zip(part.questions, asked, strict=True)
        )
        exercises.append((tuple(DatumLine(datum.unit, lines_of(datum.label)) for datum in data), tuple(lines)))
        for symbol, label, value, _ in data:
            # A load called Q_1a must not read back as the question Q1a.
            marked = plain_xml(symbol) if symbol.replace("_", "").casefold() in codes else rich_xml(symbol)
            cells += [_text(marked), _text(rich_xml(label)), f"><v>{value:.15g}</v>"]
        cells += [_text(rich_xml(text)) for text in asked]
    anonymous = not paper.name and re.fullmatch(r"V\d+", paper.student_id) is not None
    phrases = tuple(phrase for phrase in wording.phrases.items() if phrase[0].startswith("workbook."))
    blank = _blank(Outline(heading, tuple(exercises), anonymous, rule, phrases))
    sheet = "".join(cells[int(piece)] if index % 2 else piece for index, piece in enumerate(blank.pieces))
    path.write_bytes(writing.pack({_SHEET: sheet.encode()}, onto=blank.packed))


def _asking(question: Question, wording: Wording) -> str:
    if not question.several:
        return question.wording
    options = (question.listed(number) for number, _ in enumerate(question.options, 1))
    return "\n".join((f"{question.wording} ({wording('choices.several')})", wording("choices.type_letters"), *options))


def _shown_data(graph: Graph, part: PaperPart, language: Language) -> Iterator[_Given]:
    """What is not shown on the paper is for the student to read from a figure."""
    writer = Writer(graph, part.data, language)
    for name, datum in graph.data.items():
        if datum.shown and name in part.data:
            yield _Given(writer.plain_symbol(datum), writer.plain(datum.label), part.data[name], datum.unit)


def _text(xml: str) -> str:
    return f' t="inlineStr"><is>{xml}</is>'


@lru_cache(maxsize=256)
def _blank(outline: Outline) -> _Blank:
    parts = writing.workbook_parts(WorkbookLayout(outline).workbook)
    # Some releases of openpyxl keep the texts apart from the sheet.
    shared = re.findall("<si>.*?</si>", parts.get("xl/sharedStrings.xml", b"").decode(), re.DOTALL)

    def opened(cell: re.Match[str]) -> str:
        slot = _SLOT.search(shared[int(re.sub(r"\D", "", cell[3]))] if cell[2] == "s" else cell[3])
        return f"{cell[1]}\0{slot[1]}\0</c>" if slot else cell[0]

    pieces = _CELL.sub(opened, parts.pop(_SHEET).decode()).split("\0")
    return _Blank(writing.pack(parts), pieces)


def write_class_table(path: Path, record: Record, wording: Wording) -> None:
    """A row a student and a column a question, to type the answers of a paper exam into."""
    units: dict[str, set[str]] = {}
    for index in range(max((len(paper.parts) for paper in record.papers), default=0)):
        for question in (q for paper in record.papers for q in paper.parts[index].questions if q.kind != "open"):
            units.setdefault(question.code, set()).add(plain_unit(question.unit, wording.language))
    asked = [f"{code} [{min(unit)}]" if len(unit) == 1 and min(unit) else code for code, unit in units.items()]
    if record.anonymous:
        labels, given = ["paper", "code", "id", "name"], [[paper.student_id, paper.code] for paper in record.papers]
    else:
        labels, given = ["id", "name", "code"], [[paper.student_id, paper.name, paper.code] for paper in record.papers]
    who = [SheetColumn(wording(f"workbook.{label}"), 30 if label == "name" else 16) for label in labels]
    columns, workbook = [*who, *(SheetColumn(heading, 14) for heading in asked)], StreamedWorkbook()
    sheet = StreamedSheet(workbook, wording("workbook.class_sheet"), columns, frozen_columns=2, header_lines=1)
    for row in given:
        sheet.append([*row, *[Styled(None, "input")] * (len(columns) - len(row))])
    sheet.add_filter()
    workbook.save(path)
