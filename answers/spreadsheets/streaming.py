"""Sheets that are written a row at a time, so that a class of any size needs little time and memory.

openpyxl makes the workbook and its styles. The rows are written here, as it takes far longer over each cell.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

from answers.spreadsheets.writing import ACCENT, INPUT_FILL, Value, cell_text, fit_to_a4, pack, workbook_parts

Look: TypeAlias = Literal["", "title", "note", "header", "input", "closed", "attention", "muted"]

_FILLS = {"header": ACCENT, "input": INPUT_FILL, "closed": "EDEDED", "attention": "FCE4D6"}
_TALLEST = 409
"""Excel's limit for a row, in points."""
_PAGE_WIDTH = 190
"""In characters: what a landscape page holds when it is shrunk as far as stays legible."""
_COLOURS = {"title": ACCENT, "header": "FFFFFF", "note": "444444", "muted": "777777"}


@dataclass(frozen=True, slots=True)
class SheetColumn:
    heading: str
    width: float
    """In characters; 0 hides it."""
    format: str = "General"
    wrap: bool = False
    centred: bool = False


class Styled(NamedTuple):
    value: Value
    look: Look = ""
    format: str = ""


def _lines(given: Value | Styled, width: float) -> int:
    text = given.value if isinstance(given, Styled) else given
    # Breaking between words leaves some of each line empty.
    return sum(math.ceil(len(line) / (0.88 * width)) for line in text.split("\n")) if isinstance(text, str) else 1


class StreamedWorkbook:
    def __init__(self) -> None:
        from openpyxl import Workbook

        self.book = Workbook(write_only=True)
        self.book.properties.creator = "appello"
        self.sheets: list[StreamedSheet] = []

    def save(self, path: Path) -> None:
        """The same content gives the same bytes."""
        parts = workbook_parts(self.book)
        for each in self.sheets:
            name = each.sheet.path.lstrip("/")
            before, after = re.split(rb"<sheetData\s*/>|<sheetData></sheetData>", parts[name])
            parts[name] = b"".join((before, b"<sheetData>", each.written, b"</sheetData>", after))
            each.written.clear()
        path.write_bytes(pack(parts))


class StreamedSheet:
    """A table under a frozen header, with any `notes` above it. The first note is its title."""

    def __init__(
        self,
        workbook: StreamedWorkbook,
        title: str,
        columns: Sequence[SheetColumn],
        *,
        notes: Sequence[str] = (),
        frozen_columns: int = 0,
        header_lines: int = 2,
        ruled: bool = False,
    ) -> None:
        from openpyxl.utils import get_column_letter

        self.columns, self._ruled = columns, ruled
        self.letters = [get_column_letter(number) for number in range(1, len(columns) + 1)]
        self.sheet: Any = workbook.book.create_sheet(title)
        self.written = bytearray()
        self._styles: dict[tuple[bool, bool, Look, str], int] = {}
        workbook.sheets.append(self)
        self._wrapped = [(at, column.width) for at, column in enumerate(columns) if column.wrap]
        self._header, self.rows = len(notes) + 1, 0
        for letter, column in zip(self.letters, columns, strict=True):
            self.sheet.column_dimensions[letter].width = column.width or 12
            self.sheet.column_dimensions[letter].hidden = not column.width
        self.sheet.freeze_panes = f"{self.letters[frozen_columns]}{self._header + 1}"
        self.sheet.print_title_rows = f"{self._header}:{self._header}"
        # A page break would cut the notes, which run across the columns.
        self._set_up_printing([column.width for column in columns], 0 if notes else frozen_columns)
        for number, note in enumerate(notes):
            self._write([Styled(note, "note" if number else "title")])
        self._write((Styled(column.heading, "header") for column in columns), 4 + 15 * header_lines)

    def append(self, values: Sequence[Value | Styled]) -> None:
        # LibreOffice does not fit the rows of a streamed sheet to their text.
        lines = max((_lines(values[at], width) for at, width in self._wrapped if at < len(values)), default=1)
        self._write(values, min(15 * lines + 3, _TALLEST) if lines > 1 else 0)

    def add_filter(self) -> None:
        self.sheet.auto_filter.ref = f"A{self._header}:{self.letters[-1]}{self.rows}"

    def add_list(self, column: int, options: Sequence[str]) -> None:
        """A drop-down for the whole column, as sorting moves no list with its row. Other text is let through."""
        from openpyxl.worksheet.datavalidation import DataValidation

        letter = self.letters[column]
        cells = f"{letter}{self._header + 1}:{letter}{max(self.rows, self._header + 1)}"
        rule = DataValidation(type="list", formula1=f'"{",".join(options)}"', allow_blank=True, sqref=cells)
        self.sheet.data_validations.append(rule)

    def _set_up_printing(self, widths: Sequence[float], repeated: int) -> None:
        """A table that is too wide to read on one page runs on to others, if `repeated` columns name its rows there."""
        room = max(_PAGE_WIDTH - sum(widths[:repeated]), _PAGE_WIDTH / 2)
        pages = max(1, math.ceil(sum(widths[repeated:]) / room)) if repeated else 1
        fit_to_a4(self.sheet, landscape=sum(widths) > 90, pages_across=pages)
        if pages > 1:
            self.sheet.print_title_cols = f"A:{self.letters[repeated - 1]}"

    def _write(self, values: Iterable[Value | Styled], height: int = 0) -> None:
        self.rows += 1
        sized = f' ht="{height}" customHeight="1"' if height else ""
        cells = "".join([self._cell(at, value) for at, value in enumerate(values)])
        self.written += f'<row r="{self.rows}"{sized}>{cells}</row>'.encode()

    def _cell(self, at: int, given: Value | Styled) -> str:
        value, look, number_format = given if isinstance(given, Styled) else Styled(given)
        if value == "" or (isinstance(value, float) and not math.isfinite(value)):
            value = None
        if value is None and not (look or self._ruled):
            return ""
        if look == "input" or isinstance(value, str):
            # Text stays text once it is edited; but Excel shows a long one as #### in that format.
            number_format = "@" if not isinstance(value, str) or len(value) <= 255 else "General"
        column = self.columns[at]
        key = (column.centred, column.wrap, look, number_format or column.format)
        if key not in self._styles:
            self._styles[key] = self._style(*key)
        start = f'<c r="{self.letters[at]}{self.rows}" s="{self._styles[key]}"'
        if isinstance(value, str):
            text = escape(cell_text(value), quote=False).replace("\r", "&#13;")
            return f'{start} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
        if value is None:
            return f"{start}/>"
        return f'{start} t="{"b" if isinstance(value, bool) else "n"}"><v>{value:.16g}</v></c>'

    def _style(self, centred: bool, wrap: bool, look: Look, number_format: str) -> int:
        from openpyxl.cell import WriteOnlyCell
        from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

        cell = WriteOnlyCell(self.sheet)
        cell.number_format = number_format
        size, bold = 13 if look == "title" else 11, look in ("title", "header")
        cell.font = Font(name="Calibri", size=size, bold=bold, color=_COLOURS.get(look))
        if look in _FILLS:
            cell.fill = PatternFill("solid", fgColor=_FILLS[look])
        if look not in ("title", "note"):
            cell.alignment = Alignment(
                horizontal="center" if centred else None,
                vertical="center" if look == "header" else "top",
                wrap_text=wrap or look == "header",
            )
        if look in ("input", "closed") or (self._ruled and look not in ("title", "note")):
            line = Side("thin", color="C8C8C8")
            cell.border = Border(line, line, line, line)
        return int(cell.style_id)
