"""How numbers and units are written, in Typst and in plain text."""

import math
import re
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from functools import lru_cache

from generator.notation.symbols import typst_string
from generator.text import Language, decimal_mark

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_UNIT_SIGNS = [
    (r"\*\*", "^"),
    (r"\^\(1/2\)", "^0.5"),
    (r"sqrt\((\w+)\)", r"\1^0.5"),
    (r"\*", "·"),
    (r"Δ|delta_", ""),
    (r"\bdeg(?=[CFR]?\b)", "°"),
    (r"percent", "%"),
    (r"[oO]hms?", "Ω"),
    (r"\bu(?=[mFHAVsSC]\b)", "µ"),
]
_ITALIAN_UNITS = {"rpm": "giri/min", "rev": "giri", "cycles": "cicli"}


@lru_cache(maxsize=4096)
def _digits(value: float, figures: int) -> tuple[str, int]:
    """Mantissa and power of ten; the power is 0 wherever positional notation is easy to read."""
    if value == 0 or not math.isfinite(value):
        return f"{abs(value):g}", 0
    exact = Decimal(f"{value:.12g}")
    power = exact.adjusted()
    if -4 < power < 6:
        last, power = min(0, power - figures + 1), 0
    else:
        exact, last = exact.scaleb(-power), 1 - figures
    return f"{exact.quantize(Decimal(1).scaleb(last), ROUND_HALF_UP).normalize():f}", power


def _localise(mantissa: str, language: Language) -> str:
    return mantissa.replace("-", "−").replace(".", decimal_mark(language))


def plain_number(value: float, language: Language, figures: int = 4) -> str:
    """`value` for people, with the language's decimal mark and no thousands separator: −1,38 × 10⁻⁵."""
    mantissa, power = _digits(value, figures)
    return _localise(mantissa, language) + (f" × 10{str(power).translate(_SUPERSCRIPT)}" if power else "")


def typst_number(value: float, language: Language, figures: int = 4) -> str:
    """`value` as Typst math."""
    mantissa, power = _digits(value, figures)
    sign, unsigned = ("-", mantissa[1:]) if mantissa.startswith("-") else ("", mantissa)
    return f'{sign}"{_localise(unsigned, language)}"' + (f" dot.op 10^({power})" if power else "")


def _spelt(unit: str) -> str:
    for pattern, sign in _UNIT_SIGNS:
        unit = re.sub(pattern, sign, unit)
    return unit


@lru_cache(maxsize=1024)
def plain_unit(unit: str, language: Language = "en") -> str:
    """A unit as printed: `N*m` is N·m, `mm^4` is mm⁴, `deg` is °, `kohm` is kΩ and `m^0.5` is √m."""
    rooted = re.sub(r"(\w+)\^0\.5\b", r"√\1", _spelt(local_unit(unit, language)))
    return re.sub(r"\^(-?\d+)(?![.\d])", lambda power: power[1].translate(_SUPERSCRIPT), rooted)


def local_unit(unit: str, language: Language) -> str:
    """The few units that are words, in the language."""
    return _ITALIAN_UNITS.get(unit, unit) if language == "it" else unit


def plain_quantity(value: float, unit: str, language: Language, figures: int = 4) -> str:
    gap = "" if unit in ("", "deg") else " "
    return plain_number(value, language, figures) + gap + plain_unit(unit, language)


@lru_cache(maxsize=1024)
def typst_unit(unit: str) -> str:
    """A unit as Typst math."""
    pieces = re.split(r"\^(-?[\d.]+|\(-?\d/\d\))", _spelt(unit))
    return "".join(
        f"^({_typst_power(piece)})" if index % 2 else typst_string(piece) for index, piece in enumerate(pieces) if piece
    )


def _typst_power(power: str) -> str:
    return str(Fraction(power.strip("()")).limit_denominator(100)).replace("/", "\\/")


def typst_quantity(value: float, unit: str, language: Language, figures: int = 4) -> str:
    number = typst_number(value, language, figures)
    if not unit:
        return number
    return f'{number}"°"' if unit == "deg" else f"{number} thin {typst_unit(local_unit(unit, language))}"
