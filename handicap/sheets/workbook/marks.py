"""What calamine does not tell of a sheet. Each format has a module that finds it."""

from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

Cell = tuple[int, int]  # row and column, from 0


@dataclass
class Marks:
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    errors: dict[Cell, str] = field(default_factory=dict)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    struck: set[Cell] = field(default_factory=set)
    comments: dict[Cell, str] = field(default_factory=dict)


def bare(name: str) -> str:
    """Without its namespace, of which each format has several."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {bare(name): value for name, value in element.items()}
