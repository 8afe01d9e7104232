"""A row model's fields, as the columns of a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from app.engineering.inputs import Row, meta_of, range_of

Kind = Literal["number", "whole", "text", "choice", "flag", "date"]
_KINDS: dict[Any, Kind] = {float: "number", int: "whole", bool: "flag", date: "date"}


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    label: str
    unit: str = ""
    kind: Kind = "number"
    required: bool = False
    low: float | None = None
    high: float | None = None
    position: bool = False
    library: str = ""
    help: str = ""
    synonyms: tuple[str, ...] = ()
    options: Mapping[Any, str] = field(default_factory=dict)  # a choice's values, in words
    nullable: bool = False

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "whole")

    @property
    def remark(self) -> bool:
        """Free text that nothing depends on."""
        return self.kind == "text" and not self.required and self.name in ("label", "note", "notes", "remark")


@cache
def columns_of(row_type: type[Row]) -> tuple[Column, ...]:
    return tuple(_column(name, info) for name, info in row_type.model_fields.items())


def _column(name: str, info: FieldInfo) -> Column:
    meta = meta_of(name, info)
    types = (info.annotation, *get_args(info.annotation))
    values = [value for each in types if get_origin(each) is Literal for value in get_args(each)]
    plain: Kind = next((kind for each, kind in _KINDS.items() if each in types), "text")
    low, high = range_of(info)
    return Column(
        name=name,
        label=meta.label,
        unit=meta.unit,
        kind="choice" if values or meta.library else plain,
        required=info.is_required(),
        low=low,
        high=high,
        position=meta.position,
        library=meta.library,
        help=meta.help,
        synonyms=meta.synonyms,
        options={
            value: meta.options.get(value) or meta.options.get(str(value), str(value)) for value in values
        },
        nullable=type(None) in types,
    )
