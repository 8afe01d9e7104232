"""Form tools. Each module here other than `tool` lists its own in `TOOLS`."""

import pkgutil
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from app.web.tools.tool import Tool


@cache
def all_tools() -> dict[str, "Tool[Any]"]:
    modules = (import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__))
    return {tool.name: tool for module in modules for tool in getattr(module, "TOOLS", ())}
