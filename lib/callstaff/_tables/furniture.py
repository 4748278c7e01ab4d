"""Recognise the rows under a header that are not data."""

import re
from dataclasses import replace

import numpy as np

from .columns import Column, Table, is_blank, text_of
from .source import UNSAVED

_TOTAL_WORD = (
    r"((grand|sub|daily)[ -]?)?"
    r"(totals?|totale|totaal|totalt|sum|suma|summe|somme|gesamt|razem|average|avg|summary|overall)"
)
TOTAL = re.compile(rf"{_TOTAL_WORD}\b.*|.*\stotals?:?", re.IGNORECASE)
# A queue may be called Total Care.
_BARE_TOTAL = re.compile(rf"{_TOTAL_WORD}:?|\(all\)|all (queues|skills)", re.IGNORECASE)


def drop_furniture(table: Table, columns: list[Column]) -> None:
    """Remove the rows that are not data: blanks, units, totals, repeated headers and remarks."""
    label, queue = table.columns["label"], table.columns.get("queue")
    filled = np.sum([~column.blank for column in columns], axis=0)
    total = np.zeros(len(filled), dtype=bool)
    for role in {"label", "start", "date", "time", "queue"} & set(table.columns):
        column = table.columns[role]
        total |= column.matching(_BARE_TOTAL if column is queue else TOTAL)
    repeated = label.where(lambda cell: cell == label.name)
    for column in columns if repeated.any() else ():
        if (moved := repeated & ~column.where({column.name, ""}.__contains__)).any():
            raise table.fault(column, moved, "starts a table with other columns. Split the file")
    remark = label.matching(re.compile(r"\D.*")) & (filled == 1) & (len(columns) > 1)

    units = np.zeros_like(total)
    first = [text_of(column.cells[column.codes[0]]) for column in columns]
    if not any(re.match(r"\d|.*\d\d", text) for text in first) and not all(map(is_blank, first)):
        units[0] = True
        for role, column in table.columns.items():
            if unit := text_of(column.cells[column.codes[0]]).strip("()[]"):
                table.columns[role] = replace(column, name=f"{column.name} ({unit})")

    keep = np.ones_like(total)
    for what, rows in [
        ("blank rows", filled == 0),
        ("totals", total),
        ("repeated headers", repeated),
        ("a row of units", units),
        ("remarks", remark),
    ]:
        table.mention(f"Skipped {what}", table.lines[rows & keep])
        keep &= ~rows
    if not keep.any():
        raise ValueError(f"{table.name} has a header but no rows of data. Export it again.")
    table.keep(keep)
    for role, column in table.columns.items():
        if role != "label" and UNSAVED in column.cells:
            line = table.lines[column.where(lambda cell: cell == UNSAVED).argmax()]
            raise ValueError(
                f"{table.name}, line {line}: column "
                f"{column.name!r} has formulas with no saved values. Open the file in a "
                "spreadsheet and save it."
            )
