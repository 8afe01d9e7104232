"""The kinds of library entry, and the entries that ship with the program."""

from functools import cache
from typing import Annotated, get_args

from pydantic import Field, TypeAdapter

from app.plans.bulk import library as bulk
from app.plans.containers import library as containers
from app.plans.docking import library as docking
from app.plans.entry import Entry
from app.plans.securing import library as securing
from app.plans.timber import library as timber

_Entries = (
    securing.LashingGear
    | timber.UprightSection
    | containers.LashingPattern
    | bulk.BulkMaterial
    | docking.DockTimber
    | docking.BlockType
)
AnyEntry = Annotated[_Entries, Field(discriminator="kind")]
ENTRY: TypeAdapter[AnyEntry] = TypeAdapter(AnyEntry)
ENTRY_KINDS: dict[str, type[Entry]] = {
    model.model_fields["kind"].default: model for model in get_args(_Entries)
}


@cache
def built_in() -> dict[str, Entry]:
    """By key. Stored plans refer to these keys, so a key is never changed or dropped."""
    return {
        key: entry
        for module in (securing, timber, containers, bulk, docking)
        for key, entry in module.built_in().items()
    }
