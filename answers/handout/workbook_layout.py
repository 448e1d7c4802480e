"""The look of the answer workbook: each exercise's data and questions, and room for working beside them."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from typing import TYPE_CHECKING

from answers.handout.subscripts import with_small_letters
from answers.parsing.options import listed_option
from answers.spreadsheets import address, writing
from generator.exam.settings import Heading
from generator.exercise.nodes import Kind
from generator.notation import plain_unit
from generator.text import Wording

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

SLOT_MARK = "\ue000"
"""This private-use character and a number stand in the place of each text that differs between papers."""
_WIDTHS = {"A": 17, "B": 52, "C": 27, "D": 11}
_WORKING = range(6, 11)
"""Columns, from 1."""
_SPARE_ROWS = 15
_LINE_HEIGHT = 14.5
_DATA_FILL = "EEF5FB"
_ID, _NAME, _CODE, _FIRST_OF_THE_EXERCISES = range(4)


@dataclass(frozen=True)
class QuestionLine:
    """What the layout knows of a question. The key is not among it."""

    code: str
    kind: Kind
    unit: str
    options: tuple[str, ...]
    height: int
    """In lines of text."""


@dataclass(frozen=True)
class DatumLine:
    unit: str
    height: int


@dataclass(frozen=True)
class Outline:
    """All that decides the layout. Its slots are the id, the name and the code; then, for each exercise, the symbol,
    label and value of each datum and the wording of each question."""

    heading: Heading
    exercises: tuple[tuple[tuple[DatumLine, ...], tuple[QuestionLine, ...]], ...]
    anonymous: bool
    rule: str
    phrases: tuple[tuple[str, str], ...]


@lru_cache(maxsize=4096)
def lines_of(text: str, width: int = _WIDTHS["B"]) -> int:
    """How many lines `text` takes in a column of `width` characters."""
    return sum(len(textwrap.wrap(line, width)) or 1 for line in text.split("\n"))


def _slot(index: int) -> str:
    return f"{SLOT_MARK}{index}"


def _own(text: str) -> str:
    return text.replace(SLOT_MARK, "")


class WorkbookLayout:
    """Writes a form from top to bottom."""

    def __init__(self, form: Outline) -> None:
        self.say = Wording(form.heading.language, dict(form.phrases))
        self.workbook = writing.new_workbook()
        self.sheet: Worksheet = self.workbook.create_sheet(self.say("workbook.sheet"))
        self.row = 0
        self._title(form.heading)
        self._identity(form.anonymous)
        self._advance(0)
        self._instructions(form)
        self._advance(0)
        first = self.row + 1
        self._exercises(form)
        self.sheet.print_area = f"A1:D{self.row}"
        self._room_for_working(first)
        for letter, width in (_WIDTHS | {"E": 2} | dict.fromkeys("FGHIJ", 13)).items():
            self.sheet.column_dimensions[letter].width = width
        self.sheet.sheet_view.showGridLines = False
        writing.fit_to_a4(self.sheet)

    def _advance(self, lines: float, padding: float = 8) -> None:
        self.row += 1
        self.sheet.row_dimensions[self.row].height = min(409, lines * _LINE_HEIGHT + padding)

    def _write(
        self, column: int, text: str, *, size: int = 11, bold: bool = False, colour: str = "000000", fill: str = ""
    ) -> None:
        from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

        cell = writing.put(self.sheet, self.row, column, text)
        cell.font = Font(name="Calibri", size=size, bold=bold, color=colour)
        cell.alignment = Alignment("left", "center", wrap_text=True, indent=1)
        if fill:
            cell.fill = PatternFill("solid", fgColor=fill)
        if fill == writing.INPUT_FILL:
            line = Side("thin", color="8A8A8A")
            cell.border = Border(line, line, line, line)

    def _across(self, text: str, *, size: int, colour: str, bold: bool = False) -> None:
        self._advance(lines_of(text, sum(_WIDTHS.values()) * 11 // (size + bold)) * size / 11, padding=4)
        self._write(1, _own(text), size=size, bold=bold, colour=colour)
        self.sheet.merge_cells(start_row=self.row, end_row=self.row, start_column=1, end_column=len(_WIDTHS))

    def _title(self, heading: Heading) -> None:
        self._across(heading.title, size=16, bold=True, colour=writing.ACCENT)
        if details := " · ".join(filter(None, (heading.institution, heading.course, heading.date))):
            self._across(details, size=11, colour="444444")
        self._advance(0)

    def _identity(self, anonymous: bool) -> None:
        if anonymous:
            fields = {"paper": _slot(_ID), "code": _slot(_CODE), "name": "", "id": ""}
        else:
            fields = {"name": _slot(_NAME), "id": _slot(_ID), "code": _slot(_CODE)}
        for label, text in fields.items():
            self._advance(1, padding=5)
            self._write(1, self.say(f"workbook.{label}"), size=10, colour="444444")
            self._write(2, text, bold=True, fill="" if text else writing.INPUT_FILL)

    def _instructions(self, form: Outline) -> None:
        sentences = list(filter(None, (self.say("workbook.how"), self.say("workbook.decimal"), form.rule)))
        if form.exercises and form.exercises[0][0]:
            # Below the sentences, this one included, come a gap, the headings and the exercise's title.
            sentences.insert(1, self.say("workbook.formulas", cell=f"C{self.row + len(sentences) + 5}"))
        for sentence in sentences:
            self._across(sentence, size=10, colour="444444")

    def _exercises(self, form: Outline) -> None:
        self._advance(1)
        for column, label in enumerate(("question", "asked", "answer", "unit"), 1):
            self._write(column, self.say(f"workbook.{label}"), bold=True, colour="FFFFFF", fill=writing.ACCENT)
        self.sheet.print_title_rows = f"{self.row}:{self.row}"
        slots, inputs = map(_slot, count(_FIRST_OF_THE_EXERCISES)), []
        for number, (data, questions) in enumerate(form.exercises, 1):
            self._advance(1, padding=4)
            for column, text in enumerate((self.say("workbook.exercise", number=number), "", "", ""), 1):
                self._write(column, text, bold=True, colour=writing.ACCENT, fill="DCE5F1")
            for datum in data:
                self._advance(datum.height, padding=4)
                for column, text in enumerate((next(slots), next(slots), next(slots), self._unit(datum.unit)), 1):
                    self._write(column, text, fill=_DATA_FILL if column == 3 else "")
                self.sheet.cell(self.row, 3).number_format = "General"
            if data:  # also keeps the last datum from passing for an answer typed above its cell
                self._advance(0)
            for line in questions:
                self._question(line, next(slots))
                inputs.append(f"C{self.row}")
                self._rule_under((1, 2, 3, 4) if line.kind == "open" else (1, 2, 4))
        selection = self.sheet.sheet_view.selection[0]
        selection.activeCell = selection.sqref = next(iter(inputs), "A1")

    def _rule_under(self, columns: tuple[int, ...]) -> None:
        from openpyxl.styles import Border, Side

        for column in columns:
            self.sheet.cell(self.row, column).border = Border(bottom=Side("thin", color="DDDDDD"))

    def _room_for_working(self, first: int) -> None:
        """Its cells have no format, so the spreadsheet calculates there as usual."""
        from openpyxl.styles import Alignment, Border, Side

        last, self.row = self.row + _SPARE_ROWS, first
        self._write(_WORKING[0], self.say("workbook.working"), bold=True, colour="FFFFFF", fill=writing.ACCENT)
        self.sheet.merge_cells(start_row=first, end_row=first, start_column=_WORKING[0], end_column=_WORKING[-1])
        line = Side("thin", color="DDDDDD")
        border, centred = Border(line, line, line, line), Alignment(vertical="center")
        for row in range(first + 1, last + 1):
            if (self.sheet.row_dimensions[row].height or _LINE_HEIGHT) >= _LINE_HEIGHT:
                for cell in (self.sheet.cell(row, column) for column in _WORKING):
                    cell.border, cell.alignment = border, centred
        # A formula kept as text is not adjusted when rows are inserted. Nor is this, so the reader can tell.
        self.row = last + 1
        self._write(_WORKING[-1], f"[{address(last, _WORKING[-1] - 1)}]", size=8, colour="BBBBBB")

    def _question(self, line: QuestionLine, wording: str) -> None:
        options = [listed_option(index, with_small_letters(option)) for index, option in enumerate(line.options)]
        self._advance(max([line.height, *(lines_of(option, _WIDTHS["C"]) for option in options)]))
        self._write(1, line.code, bold=True)
        self._write(2, wording)
        if line.kind == "open":
            self._write(3, self.say("workbook.on_paper"), size=10, colour="666666")
            return
        self._write(3, "", fill=writing.INPUT_FILL)
        self._write(4, self._unit(line.unit) if line.kind == "number" else "")
        if line.kind == "verdict":
            self._drop_down(f'"{self.say("workbook.yes")},{self.say("workbook.no")}"')
        elif options:
            self._drop_down(self._hidden_list(options))

    def _hidden_list(self, options: list[str]) -> str:
        """A list written into the rule itself could hold no comma and only 255 characters."""
        title = self.say("workbook.lists_sheet")
        lists = self.workbook[title] if title in self.workbook else self.workbook.create_sheet(title)
        lists.sheet_state = "hidden"
        first = lists.max_row + 1
        for row, option in enumerate(options, first):
            writing.put(lists, row, 1, _own(option))
        return f"'{title}'!$A${first}:$A${lists.max_row}"

    def _unit(self, unit: str) -> str:
        return plain_unit(unit, self.say.language)

    def _drop_down(self, source: str) -> None:
        from openpyxl.worksheet.datavalidation import DataValidation

        # Typing stays allowed: a letter or "si" is read too.
        rule = DataValidation(type="list", formula1=source, allow_blank=True, showErrorMessage=False)
        rule.add(f"C{self.row}")
        self.sheet.add_data_validation(rule)
