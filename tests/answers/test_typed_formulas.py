"""Formulas as students type them. The expected values are worked by hand, or by LibreOffice."""

import csv
import math

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from answers.parsing import parse_answer
from answers.parsing.references import References
from answers.spreadsheets import Cell, Sheet, Table
from generator.text import LANGUAGES
from templates.wording import load_wording
from tests.sample_exam import question

CELLS = {
    "B1": Cell("12", "number"),
    "B2": Cell("1.125", "number"),
    "B3": Cell("2,5"),
    "B4": Cell("=B1*B3"),
    "B5": Cell("3", "number"),
    "C5": Cell("°"),
    "B6": Cell("24 kN"),
    "B7": Cell("7 N"),
    "C7": Cell("N"),
    "B8": Cell("1.500"),
    "B9": Cell("0", "number", "=B1*2"),
    "D1": Cell("=D2+1"),
    "D2": Cell("=D1+1"),
    "D3": Cell("force"),
    "D4": Cell("#DIV/0!", "error"),
    "D5": Cell("9", "struck"),
    "D6": Cell("50%"),
    "D7": Cell("8", "number", "=VLOOKUP(1,A1:B2,2)"),
    "D8": Cell("=SUM(B1,B2)", "formula"),
    "F1": Cell("4", "number"),
}


def sheet_of(cells, name="Answers"):
    rows = {}
    for place, cell in cells.items():
        rows.setdefault(int(place[1:]) - 1, {})[ord(place[0]) - ord("A")] = cell
    return Sheet(name, rows)


def read(text, unit="", cells=CELLS):
    sheets = (sheet_of(cells), sheet_of({"A1": Cell("5", "number"), "A2": Cell("=A1*2")}, "My sums"))
    return parse_answer(text, question(unit=unit), References(Table(sheets), sheets[0], {"f1"}))


@pytest.mark.parametrize(
    ("value", "texts"),
    [
        (24, ["=B1*2", "=b1*2", "=$B$1+B$1", "= B1 * 2", "=+B1*2", "=2*B1", "=B4-6", "=B1/D6", "=D7*3", "=(B1)*(2)"]),
        (3 * math.sqrt(2), ["=RADQ(2)*3", "=3*SQRT(2)", "=3*radq (2)", "3*sqrt(2)", "3√2", "=3*2^(1/2)", "=3*2^0,5"]),
        (math.tau, ["=PI()*2", "=2*PI.GRECO()", "=2*pi()", "=2*pi", "=RADIANTI(360)", "=2π"]),
        (8, ["=POTENZA(2;3)", "=POWER(2,3)", "=POWER(2, 3)", "=(-2)^2*2", "=12-2^2", "=-(-2)^3", "=400*2%", "=B7+1"]),
        (6.25, ["=POTENZA(2,5;2)", "=POWER(2.5,2)", "=POWER(2,5, 2)", "=POWER(B3,2)", "=MAX(1,5;6,25)"]),
        (1.5, ["=RADQ(2,25)", "=SQRT(2.25)", "=ASS(-1,5)", "=MEDIA(1;2)", "=AVERAGE(1, 2)", "=SUM(0.5,1.0)"]),
        (45.625, ["=SOMMA(B1:B4)", "=SUM(B4:A1)", "=SUM(B1:B2,B3,B4)", "=SOMMA(B1:B3;30)", "=D8+32,5"]),
        (0.5, ["=SEN(RADIANTI(30))", "=SIN(30*PI()/180)", "=SIN(30°)", "=COS(RADIANS(B5*20))", "=SIN(PI()/6)"]),
        (10, ["='My sums'!A2", "=2*'my sums'!A1", "=SUM('My sums'!A1:A2)-5"]),
        (3000, ["2,4 e3 + 600", "3 e3", "3,0E +3", "3 000,000 0"]),
        (3.14159265, ["3,141 592 65", "3.141 592 65"]),
    ],
)
def test_values(value, texts):
    assert {text: read(text).value for text in texts} == dict.fromkeys(texts, pytest.approx(value, rel=1e-13))


@pytest.mark.parametrize(
    ("cause", "texts"),
    [
        ("reference", ["=A1*2", "=D1", "=D3*2", "=D4+1", "=D5", "=B6", "=B9", "=B1:B2", "=SQRT(B1:B2)", "=F1*2"]),
        ("reference", ["=SUM(D2:D3)", "=SUM(G1:G9)", "=SUM(A1:ZZ9999)", "=Other!A1", "=B0", "=SUM(B5:C5)"]),
        ("function", ["=CERCA.VERT(1;2)", "=SQRT(1;2)", "=SQRT()", "=PI(2)", "=eval(1)"]),
        ("separators", ["=SUM(1,5)", "=LOG(8,2)", "=MAX(B1*1,5,B2)"]),
        ("degrees", ["=SIN(30)", "=COS(B5)", "=10*SEN(B1*5)", "=TAN(5)"]),
        (
            "arithmetic",
            ["=-B1^2", "=-2^2", "=2^3^2", "=SQRT(-1)", "=LN(0)", "=EXP(1000)", "=1e300*1e300", "=1/(B1-12)"],
        ),
        ("not_a_number", ["B1*2", "=POWER(2,5,2)", "=SQRT(4", "=SUM(1;)", "=B1*", "=", "=(1;2)", "=B1>2", "=5%2"]),
    ],
)
def test_doubts(cause, texts):
    assert {text: read(text).doubt for text in texts} == dict.fromkeys(texts, f"reading.{cause}")


def test_units_and_angles():
    assert read("=B1*2 kN", "N").value == 24000
    assert read("=2*3 mm2", "mm^2").value == 6
    assert [read(text, "deg").value for text in ("=GRADI(ARCTAN(1))", "=ATAN(1)*180/PI()", "=ATAN(1) rad")] == [
        pytest.approx(45)
    ] * 3
    assert {read(text, "deg").doubt for text in ("=ATAN(1)", "=ASIN(SIN(RADIANS(30)))")} == {"reading.degrees"}
    assert read("=ATAN(1)", "rad").value == pytest.approx(math.pi / 4)


def test_only_typed_numbers_have_a_second_reading():
    assert (read("=B8*2").value, read("=B8*2").if_thousands) == (3, 3000)
    assert (read("=B2*B8").if_thousands, read("=B2*2").if_thousands) == (1687.5, None)


def test_stored_results_are_checked_against_their_formulas():
    def stored(text, formula):
        answer = read(Cell(text, "number", formula))
        return answer.doubt or answer.value

    assert [stored("24", "=B1*2"), stored("0", "=B1-12"), stored("7", "=VLOOKUP(1,A1:B2,2)")] == [24, 0, 7]
    assert {stored("0", "=B1*2"), stored("20", "=B1*2"), stored("0", "=VLOOKUP(1,A1:B2,2)")} == {"reading.stale"}
    assert read(Cell("=SUM(1,5)", "formula")).value == 6


def test_chains_are_followed_within_a_limit_and_each_cell_once():
    doubling = {"A1": Cell("1", "number")} | {f"A{row}": Cell(f"=A{row - 1}+A{row - 1}") for row in range(2, 400)}
    assert read("=A41", cells=doubling).value == 2**40
    assert read("=A399", cells=doubling).doubt == "reading.reference"
    nested = {f"A{row}": Cell("=" + "ABS(" * 19 + f"A{row + 1}" + ")" * 19) for row in range(1, 60)}
    assert read("=A1", cells=nested).doubt == "reading.reference"


PIECES = [
    *"0129.,; +-*/^()%°√:$!'",
    "B1",
    "B4",
    "D1",
    "SUM(",
    "RADQ(",
    "SIN(",
    "LOG(",
    "ROUND(",
    "MOD(",
    "PI()",
    "e308",
]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_formula_is_a_finite_value_or_a_worded_doubt(text):
    for answer in (read("=" + text), read(Cell("=" + text, "formula")), read(Cell("0", "number", "=" + text))):
        if answer.doubt:
            assert all(load_wording(language)(answer.doubt) for language in LANGUAGES)
        else:
            assert math.isfinite(answer.value)


def test_the_functions_agree_with_libreoffice(convert, tmp_path):
    one = "SQRT EXP LN LOG10 LOG ABS SIGN SIN COS TAN ASIN ACOS ATAN SINH COSH TANH RADIANS DEGREES INT TRUNC"
    two = "POWER ATAN2 ROUND ROUNDUP ROUNDDOWN TRUNC MOD SUM SUMSQ PRODUCT AVERAGE MIN MAX"
    formulas = [f"={name}(0.37)" for name in one.split()] + [f"={name}(-2.675, 2)" for name in two.split()]
    formulas += ["=LOG(81, 3)", "=INT(-2.5)", "=ROUND(1250, -2)", "=2*-3^3", "=2^-2*3", "=12/4/3", "=50%^2", "=1-2-3"]
    workbook = openpyxl.Workbook()
    for formula in formulas:
        workbook.active.append([formula])
    workbook.save(tmp_path / "a.xlsx")
    convert(tmp_path / "a.xlsx", to="csv")
    shown = [row[0] for row in csv.reader((tmp_path / "a.csv").read_text().splitlines())]
    expected = [float(text.rstrip("%")) / (100 if "%" in text else 1) for text in shown]
    assert [read(formula).value for formula in formulas] == pytest.approx(expected, rel=1e-9)
