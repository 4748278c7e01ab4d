"""Interpret one written date or weekday, in English or another European language."""

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache

from .clocks import DAY

ORDERS = {"day": (2, 1, 0), "month": (2, 0, 1), "year": (0, 1, 2)}
LANGUAGES = "en de fr es it pt nl pl sv da nb fi cs ro hu el ru".split()  # noqa: SIM905
EPOCH = dt.date(1970, 1, 1)
LEAP_YEAR = 2004  # in which every day and month is a date
_SERIAL_1970 = 25_569  # 1 January 1970 as a spreadsheet counts days
_NUMERIC = re.compile(r"(\d{1,4})[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d?)\.?", re.ASCII)
_WORD = re.compile(r"[^\W\d_]+")
_FILLER = {"the", "del", "den", "alle", "las", "klo", "feira"}  # and every word of under 3 letters
_ALSO = {("de", "months"): {"mrz": 3, "janner": 1}, ("en", "days"): {"weds": 2}}


def date(text: str, order: str) -> float:
    """The moment that a date names, or NaN. A serial number may carry a time of day."""
    if re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", text):
        step = 60 if len(text) < 11 else 1  # four decimals of a day do not reach the second
        return round((float(text.replace(",", ".")) - _SERIAL_1970) * DAY / step) * step
    if re.fullmatch(r"\d{10}(\.\d+)?|\d{13}", text):  # Unix time, in seconds or milliseconds
        return float(text) / (1000 if text.isdigit() and len(text) == 13 else 1)
    if not (fields := _fields(text, order)):
        return math.nan
    year, month, day = map(int, fields)
    if len(fields[0]) == 2:
        year += 2000 if year < 69 else 1900
    try:
        return (dt.date(year, month, day) - EPOCH).days * DAY
    except ValueError:
        return math.nan


def with_year(text: str, year: int) -> str:
    """A date such as '17/03' or 'Mon 17 March', with a year added in the same style."""
    bare = re.search(r"(?<![\d/.-])\d\d?([-/.])\d\d?(?=\.?$)", text)
    return f"{text[: bare.end()]}{bare[1]}{year}" if bare else f"{text} {year}"


def month(text: str) -> int | None:
    """The month, from 1, that a text names in words, perhaps beside a weekday."""
    return _month(_long_words(text))


def weekdays(texts: Sequence[str]) -> list[int | None] | None:
    """Each text's weekday, with Monday as 0, if most of them name one.

    One language must serve for all, since Di is Tuesday in German and Sunday in French.
    """
    words = [[] if re.search(r"\d", x) else _words(x.lower().removesuffix("-feira")) for x in texts]
    if 2 * sum(len(x) == 1 for x in words) <= len(texts):
        return None
    best: list[int | None] = [None] * len(texts)
    for language in LANGUAGES:
        days = [_names(language, "days").get(x[0]) if len(x) == 1 else None for x in words]
        if days.count(None) < best.count(None):
            best = days
        if None not in best:
            break
    return best if 2 * best.count(None) < len(texts) else None


def _fields(text: str, order: str) -> tuple[str, str, str] | None:
    """The year, month and day, as they are written."""
    numbers = re.findall(r"\d+", text, re.ASCII)
    if len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        named = month(text) if len(day) < 3 and len(year) in (2, 4) else None
        return (year, str(named), day) if named else None
    words = _long_words(text)
    text = re.sub(r"^\D+|(?<=\d)[ .,]\D*$", "", text) if _WORD.search(text) else text
    if re.fullmatch(r"(19|20)\d{6}", text) or (order == "year" and re.fullmatch(r"\d{6}", text)):
        text = f"{text[:-4]}-{text[-4:-2]}-{text[-2:]}"
    if not (numeric := _NUMERIC.fullmatch(text)) or (words and not weekdays(words)):
        return None
    year, number, day = (numeric[i + 1] for i in ORDERS["year" if len(numeric[1]) > 2 else order])
    return (year, number, day) if len(year) in (2, 4) and len(day) < 3 else None


@lru_cache(maxsize=4096)
def _month(words: tuple[str, ...]) -> int | None:
    for language in LANGUAGES if 0 < len(words) < 3 else ():
        months, days = _names(language, "months"), _names(language, "days")
        for name, *others in (words[::-1], words):  # mar is both March and Tuesday
            if name in months and all(other in days for other in others):
                return months[name]
    return None


def _long_words(text: str) -> tuple[str, ...]:
    return tuple(word for word in _words(text) if len(word) > 2 and word not in _FILLER)


def _words(text: str) -> list[str]:
    """Without case or accents, which exports drop freely."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return _WORD.findall("".join(x for x in letters if not unicodedata.combining(x)))


@cache
def _names(language: str, kind: str) -> dict[str, int]:
    """A language's names of 'months' or 'days', and each beginning that fits only one of them."""
    from babel import Locale  # a language takes 10 ms to load, and most dates are numbers

    names = {
        word: number
        for forms in getattr(Locale(language), kind).values()
        for width in ("wide", "abbreviated", "short")
        for number, name in forms.get(width, {}).items()
        for word in _words(name)[:1]
        if len(word) > 1
    }
    fits: dict[str, set[int]] = {}
    for name, number in names.items():
        for length in range(3, len(name)):
            fits.setdefault(name[:length], set()).add(number)
    beginnings = {start: min(numbers) for start, numbers in fits.items() if len(numbers) == 1}
    return beginnings | names | _ALSO.get((language, kind), {})
