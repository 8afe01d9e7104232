"""An evidence pack: a run's report, inputs, results and log entries in one ZIP file.

Making a pack adds an entry to the audit chain that lists the hash of every file in it. That entry, the
seal, travels in the pack, so its one hash vouches for all the rest.
"""

import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import IO, Any

from app.files.bundle import BUNDLE_SUFFIX, unwrapped, wrap_bundle
from app.files.hashing import digest, entry_hash, plain_hash
from app.files.text import FileError

Json = dict[str, Any]

MAX_UNPACKED_BYTES = 200 * 1024 * 1024
_PLAN, _CALCULATION = f"plan{BUNDLE_SUFFIX}", "calculation.json"
_RESULTS, _LOG, _REPORT, _SEAL = "results.json", "log.json", "report.pdf", "seal.json"


class Altered(Exception):
    """A pack that can be read, and is not as it was made."""


def pack_files(report: bytes, inputs: Json, outcome: Json, entries: Sequence[Json]) -> dict[str, bytes]:
    given = {_PLAN: wrap_bundle(inputs)} if "plan" in inputs else {_CALCULATION: _json(inputs)}
    return {_REPORT: report, **given, _RESULTS: _json(outcome), _LOG: _json(entries)}


def file_hashes(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}


def write_pack(files: Mapping[str, bytes], seal: Json) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in {**files, _SEAL: _json(seal)}.items():
            archive.writestr(name, content)
    return out.getvalue()


def check_pack(source: IO[bytes], hashes: Sequence[str] = ()) -> str:
    """What the pack holds, in words. Raises `Altered` for the first thing that does not fit."""
    files = _unpacked(source)
    try:
        seal = json.loads(files.pop(_SEAL))
        _check_entry(seal)
        _check_files(files, seal["details"]["files"])
        entries = json.loads(files[_LOG])
        facts = _check_run(files, entries, seal["subject"])
        known = {entry["hash"] for entry in (*entries, seal)} | {seal["details"]["printed_hash"]}
        for wanted in hashes:
            if plain_hash(wanted) not in known:
                raise Altered(f"The hash {plain_hash(wanted)} is not in this pack.")
        return _summary(seal, facts, entries)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise Altered("Its seal or its log entries are damaged.") from None


def _unpacked(source: IO[bytes]) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(source) as archive:
            members = [member for member in archive.infolist() if not _is_clutter(member)]
            if len(members) > 50 or sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
                raise FileError("This is too large to be an evidence pack.")
            # A pack that was unpacked and zipped again has its files inside a folder.
            files = {member.filename.rpartition("/")[2]: archive.read(member) for member in members}
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError):
        raise FileError("This is not a ZIP file, or it is damaged or cut off.") from None
    if _SEAL not in files:
        raise FileError(f"This is not an evidence pack: it has no {_SEAL}.")
    if len(files) < len(members):
        raise Altered("Two of its files have the same name.")
    return files


def _is_clutter(member: zipfile.ZipInfo) -> bool:
    return member.is_dir() or member.filename.startswith("__MACOSX/") or member.filename.endswith(".DS_Store")


def _check_entry(entry: Json) -> None:
    content = {key: value for key, value in entry.items() if key != "hash"}
    content["at"] = datetime.fromisoformat(entry["at"])
    if entry_hash(**content) != entry["hash"]:
        raise Altered(f"Log entry {entry['number']} does not match its own hash.")


def _check_files(files: Mapping[str, bytes], sealed: Mapping[str, str]) -> None:
    found = file_hashes(files)
    for name in sorted({*found, *sealed}):
        if found.get(name) != sealed.get(name):
            how = "is missing" if name not in found else "was added" if name not in sealed else "was altered"
            raise Altered(f"The file {name!a} {how}.")


def _check_run(files: Mapping[str, bytes], entries: list[Json], subject: str) -> Json:
    """The facts that were logged when the run finished, once its inputs and results are seen to match them."""
    for entry in entries:
        _check_entry(entry)
    [finished] = [
        entry for entry in entries if (entry["action"], entry["subject"]) == ("run finished", subject)
    ]
    facts: Json = finished["details"]
    inputs = unwrapped(json.loads(files[_PLAN])) if _PLAN in files else json.loads(files[_CALCULATION])
    for name, stored, key in (
        ("inputs", inputs, "inputs"),
        ("results", json.loads(files[_RESULTS]), "outcome"),
    ):
        if digest(stored) != facts[key]:
            raise Altered(f"The {name} are not those that log entry {finished['number']} recorded.")
    return facts


def _summary(seal: Json, facts: Json, entries: list[Json]) -> str:
    steps = [
        f"{'Accepted as an exception' if entry['details']['exception'] else entry['action'][4:].capitalize()} "
        f"by {entry['actor']} at {entry['at']}."
        for entry in entries
        if "review" in entry["details"]
    ]
    return "\n".join([
        f"The pack is whole: {seal['subject'].replace(':', ' ')}, {facts['title']!r}. Verdict: {facts['verdict']}.",
        *steps,
        f"Its seal is log entry {seal['number']}, with the hash {seal['hash']}.",
        "Only the installation that made it, or a copy of that hash kept elsewhere, can show that the seal is genuine.",
    ])  # fmt: skip


def _json(value: object) -> bytes:
    return json.dumps(value, allow_nan=False).encode() + b"\n"
