"""Turn a text file, a workbook or a DataFrame into rows of cells."""

import codecs
import csv
import datetime as dt
import io
import numbers
import warnings
import zipfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from .options import ReadOptions

MAX_BYTES = 4_000_000_000
SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_BLOCK = 1 << 24
_MARKS = [  # UTF-32 comes first because its mark begins with that of UTF-16
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "UTF-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "UTF-16"),
]

Source = str | PathLike[str] | pd.DataFrame
Cell = str | float  # a float was stored as a number, so its decimal mark is not in doubt


class Reading(NamedTuple):
    """One way to see a source as rows: a separator of a text file, or a sheet of a workbook."""

    description: str
    rows: Callable[[], Iterator[Sequence[Cell]]]
    separator: str | None = None
    sheet: str | None = None
    text: tuple[bytes, str, str] | None = None  # a text file's bytes, encoding and separator


def check_size(size: int, name: str) -> None:
    """Refuse input past the size limit."""
    if size > MAX_BYTES:
        raise ValueError(
            f"{name} is larger than the limit of {MAX_BYTES / 1e9:g} GB. "
            "Export a shorter period or fewer columns."
        )


def readings(source: Source, name: str, options: ReadOptions, max_rows: int) -> list[Reading]:
    """Every way of reading the source; the header decides between them."""
    if isinstance(source, pd.DataFrame):
        check_rows(len(source), name, max_rows)
        return [Reading("a DataFrame", partial(_frame_rows, source))]
    data = _load(Path(source), name)
    if data.startswith(b"PK\x03\x04"):
        return _sheets(data, name, options.get("sheet"))
    if data.startswith((b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF", b"PAR1")):
        raise ValueError(
            f"{name} is not text or xlsx: it may be an old .xls, password-protected or "
            "compressed. Save it as CSV or xlsx."
        )
    if options.get("sheet"):
        raise ValueError(f"{name} is a text file and has no sheets. Leave out --sheet.")
    if len(data) > max_rows:
        check_rows(data.count(b"\n") or data.count(b"\r"), name, max_rows)
    encoding, label = _encoding(data, name, options.get("encoding"))
    return [
        Reading(
            f"{label}, separated by {word}",
            partial(_text_rows, data, encoding, mark),
            mark,
            text=(data, encoding, mark),
        )
        for mark, word in SEPARATORS.items()
    ]


def check_rows(rows: int, name: str, max_rows: int) -> None:
    """Refuse input past the row limit; the header is not counted."""
    if rows > max_rows + 1:
        raise ValueError(
            f"{name} has more rows than the limit of {max_rows:,}. Export a shorter period."
        )


def _load(path: Path, name: str) -> bytes:
    if not path.exists():
        raise FileNotFoundError(f"{path} does not exist. Check the name and the folder.")
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder. Name a file in it.")
    check_size(path.stat().st_size, name)
    data = io.BytesIO()
    with path.open("rb") as file:
        while block := file.read(_BLOCK):  # a pipe has no size to check beforehand
            data.write(block)
            check_size(data.tell(), name)
    if not data.tell():
        raise ValueError(f"{name} is empty. Export it again.")
    return data.getvalue()


def _encoding(data: bytes, name: str, chosen: str | None) -> tuple[str, str]:
    """The codec that decodes all of the data, and its name for the notes."""
    marked = [codec for marks, codec in _MARKS if data.startswith(marks)]
    if chosen:
        candidates = [chosen]
    elif marked:
        candidates = marked[:1]
    elif b"\0" in data[:2]:
        candidates = ["UTF-16-BE" if data[0] == 0 else "UTF-16-LE"]
    else:
        candidates = ["UTF-8", "Windows-1252", "Latin-1"]  # the last accepts any byte
    for codec in candidates:
        try:
            with io.TextIOWrapper(io.BytesIO(data), codec) as text:
                if any("\0" in block for block in iter(partial(text.read, _BLOCK), "")):
                    continue
        except LookupError:
            raise ValueError(f"--encoding {codec!r} is not known. Try cp1252 or utf-8.") from None
        except UnicodeError:
            continue
        if codec != candidates[0]:
            return codec, f"not UTF-8, so taken as {codec} (change with --encoding)"
        return "utf-8-sig" if codecs.lookup(codec).name == "utf-8" else codec, f"{codec} text"
    raise ValueError(
        f"{name} is not {candidates[0]} text. Save it as CSV or xlsx, or name its "
        "code page, as in --encoding cp1250."
    )


def _text_rows(data: bytes, encoding: str, separator: str) -> Iterator[list[str]]:
    def reader(strict: bool) -> Any:
        text = io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
        return csv.reader(text, delimiter=separator, skipinitialspace=True, strict=strict)

    def checked() -> Iterator[list[str]]:
        rows, count = reader(strict=False), 0
        for row in rows:
            count += 1
            yield row
        if rows.line_num > count:  # a cell has several lines, or a stray quote swallowed rows
            deque(reader(strict=True), maxlen=0)

    return checked() if b'"' in data else reader(strict=False)


def _sheets(data: bytes, name: str, chosen: str | None) -> list[Reading]:
    import openpyxl  # slow to import, and most files are text

    try:
        check_size(sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).filelist), name)
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not used
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    except (zipfile.BadZipFile, KeyError, OSError, SyntaxError, TypeError) as error:
        raise ValueError(f"{name} is not a readable xlsx workbook. Save it again.") from error
    if chosen:
        sheets = [s for s in book.worksheets if s.title.casefold() == chosen.casefold()]
    else:
        sheets = [s for s in book.worksheets if s.sheet_state == "visible"]
    if not sheets:
        raise ValueError(f"{name} has no sheet {chosen!r}. Give --sheet one of {book.sheetnames}.")
    return [
        Reading(f"workbook, sheet {s.title!r}", partial(_sheet_rows, s, name), sheet=s.title)
        for s in sheets
    ]


def _sheet_rows(sheet: Any, name: str) -> Iterator[list[Cell]]:
    sheet.reset_dimensions()  # some exporters record a range that is too small
    try:
        yield from _cells(sheet.iter_rows(values_only=True))
    except (zipfile.BadZipFile, SyntaxError, IndexError) as error:
        raise ValueError(f"{name}: sheet {sheet.title!r} is damaged. Save it again.") from error


def _frame_rows(frame: pd.DataFrame) -> Iterator[list[Cell]]:
    if isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.reset_index(names=str(frame.index.name or "start"), allow_duplicates=True)
    elif any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    return _cells(chain([map(str, frame.columns)], frame.itertuples(index=False, name=None)))


def _cells(rows: Iterable[Iterable[Any]]) -> Iterator[list[Cell]]:
    return ([_cell(value) for value in row] for row in rows)


def _cell(value: Any) -> Cell:
    """Write a typed value the way a clean text file would, so that one parser serves both."""
    if isinstance(value, str | bool):
        return str(value)
    if pd.isna(value) is True:
        return ""
    if isinstance(value, numbers.Integral) and abs(int(value)) > 2**53:
        return str(value)  # a long customer id keeps every digit
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, dt.timedelta) and value >= dt.timedelta(0):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return str(value)
