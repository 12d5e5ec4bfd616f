"""Units of length and weight, and the exact factors between them."""

import re
import unicodedata
from collections.abc import Collection
from fractions import Fraction
from typing import Literal

Dimension = Literal["length", "weight", "pressure", "money"]

_INCH, _POUND = Fraction("25.4"), Fraction("453.59237")
# Each unit's size in millimetres or grams, and its spellings.
_LENGTHS = {
    "µm": (Fraction(1, 1000), "μm um micron microns"),
    "mm": (Fraction(1), "millimeter millimeters millimetre millimetres milimetros 毫米"),
    "cm": (Fraction(10), "cms centimeter centimeters centimetre centimetres centimetros 厘米 公分"),
    "dm": (Fraction(100), "分米"),
    "m": (Fraction(1000), "meter meters metre metres metro metros 米"),
    "in": (_INCH, "inch inches ins \" '' ” ′′ zoll pouce pouces po pulgada pulgadas pulg 英寸"),
    "ft": (12 * _INCH, "foot feet ' ’ ′ fuss pied pieds pies 英尺"),
    "yd": (36 * _INCH, "yard yards"),
}
_WEIGHTS = {
    "mg": (Fraction(1, 1000), "毫克"),
    "g": (Fraction(1), "gr gram grams gramm gramme grammes gramo gramos 克"),
    "kg": (Fraction(1000), "kgs kilo kilos kilogram kilograms kilogramm kilogramos 千克 公斤"),
    "t": (Fraction(10**6), "tonne tonnes tonnen toneladas 吨"),
    "oz": (_POUND / 16, "ounce ounces 盎司"),
    "lb": (_POUND, "lbs pound pounds 磅"),
}
_IMPERIAL = {"in", "ft", "yd", "oz", "lb"}
_CURRENCIES = {
    "€": "eur euro euros",
    "$": "usd us$",
    "£": "gbp",
    "¥": "cny rmb jpy 元 円",
    "chf": "",
}
_SPELLINGS = {
    spelling: unit
    for unit, spellings in (
        {unit: spellings for unit, (_, spellings) in (_LENGTHS | _WEIGHTS).items()}
        | _CURRENCIES
        | {"lb/in2": "psi"}
    ).items()
    for spelling in [unit, *spellings.split()]
}


def folded(text: str) -> str:
    """Without case, accents and wide forms."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def unit_named(text: str) -> str | None:
    """The usual name of a unit in any spelling. A pressure is named like `kg/cm2`."""
    word = folded(text).strip().removesuffix(".")
    if parts := re.fullmatch(r"(\w+) ?/ ?(\w+)\^?2", word):
        weight, length = _SPELLINGS.get(parts[1]), _SPELLINGS.get(parts[2])
        return f"{weight}/{length}2" if weight in _WEIGHTS and length in _LENGTHS else None
    return _SPELLINGS.get(word)


def dimension_of(unit: str) -> Dimension:
    if unit in _CURRENCIES:
        return "money"
    return "length" if unit in _LENGTHS else "weight" if unit in _WEIGHTS else "pressure"


def pressure_parts(unit: str) -> list[str]:
    return unit.removesuffix("2").split("/")


def size_of(unit: str) -> Fraction:
    if dimension_of(unit) == "pressure":
        weight, length = pressure_parts(unit)
        return size_of(weight) / size_of(length) ** 2
    return (_LENGTHS.get(unit) or _WEIGHTS[unit])[0]


def common_unit(units: Collection[str]) -> str:
    """The smallest of them. Inches and pounds take the fewest decimals in mm and g."""
    if _IMPERIAL.issuperset(units) or _IMPERIAL.isdisjoint(units):
        return min(units, key=size_of)
    metric = "mm" if _LENGTHS.keys() & units else "g"
    return min({metric, *units}, key=size_of)
