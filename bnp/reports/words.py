"""A plan's facts in plain words, the same in the terminal, the page and the picture."""

import re

# Controls, line separators and the overrides that reverse the text after them.
_UNSHOWABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def literal(label: object) -> str:
    """A user's text, with the characters that would act rather than show spelled out."""
    return _UNSHOWABLE.sub(lambda match: ascii(match[0])[1:-1], str(label))


def cell(label: object) -> str:
    """A user's text for a CSV file. An apostrophe keeps a spreadsheet from running it."""
    text = literal(label)
    is_formula = isinstance(label, str) and text.lstrip().startswith(tuple("=+-@＝＋－＠"))
    return f"'{text}" if is_formula else text
