"""Static files, compressed once and cached for good: each address carries its content's hash."""

import gzip
import hashlib
import mimetypes
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path

from fastapi import APIRouter, HTTPException, Request, Response

from app import resources

router = APIRouter(include_in_schema=False)

# Named here because Windows takes these from its registry, where they are sometimes wrong.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


@dataclass
class _Asset:
    content: bytes

    @cached_property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.content).hexdigest()[:12]

    @cached_property
    def compressed(self) -> bytes:
        return gzip.compress(self.content, 6)


@cache
def _paths() -> dict[str, Path]:
    plotly = find_spec("plotly")  # found without the cost of importing it
    assert plotly and plotly.origin
    files = (path for path in resources.STATIC.rglob("*") if path.is_file())
    paths = {path.relative_to(resources.STATIC).as_posix(): path for path in files}
    return paths | {"vendor/plotly.min.js": Path(plotly.origin).parent / "package_data" / "plotly.min.js"}


@cache
def _asset(name: str) -> _Asset:
    return _Asset(_paths()[name].read_bytes())


def asset_url(name: str) -> str:
    return f"/static/{name}?v={_asset(name).fingerprint}"


@router.get("/static/{name:path}")
def static_file(name: str, request: Request, v: str = "") -> Response:
    if name not in _paths():
        raise HTTPException(404)
    asset = _asset(name)
    lasting = "public, max-age=31536000, immutable" if v == asset.fingerprint else "no-cache"
    headers = {"Cache-Control": lasting, "Vary": "Accept-Encoding"}
    media_type = _TYPES.get(Path(name).suffix) or mimetypes.guess_type(name)[0]
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(
            asset.compressed, media_type=media_type, headers=headers | {"Content-Encoding": "gzip"}
        )
    return Response(asset.content, media_type=media_type, headers=headers)
