"""Writing the audit chain. Each entry's hash covers the entry before it."""

import hashlib
import json
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import event, func, insert, select
from sqlalchemy.orm import Session

from app.store.tables import LogEntry

FIRST_HASH = "0" * 64
_CHAIN_LOCK = 0x504C494D  # any number that no other advisory lock uses
_PENDING = "pending log entries"


def record(db: Session, actor: str, action: str, subject: str, **details: Any) -> None:
    """Log a change. It joins the chain when the transaction commits, and is lost with it otherwise."""
    db.connection()  # begins the transaction, so that a rollback drops this entry
    db.info.setdefault(_PENDING, []).append((actor, action, subject, details))


def digest(value: Any) -> str:
    """SHA-256 of a JSON value, the same before and after a trip through JSONB."""
    text = json.dumps(_as_stored(value), sort_keys=True, separators=(",", ":"), allow_nan=False)
    return hashlib.sha256(text.encode()).hexdigest()


def entry_hash(
    number: int, at: datetime, actor: str, action: str, subject: str, details: Any, previous_hash: str
) -> str:
    moment = at.astimezone(UTC).isoformat(timespec="microseconds")
    return digest([number, moment, actor, action, subject, details, previous_hash])


def _as_stored(value: Any) -> Any:
    """JSONB drops the sign of −0.0 and writes 1e16 out as a whole number."""
    kind = type(value)
    if kind is dict:
        return {key: _as_stored(item) for key, item in value.items()}
    if kind is list or kind is tuple:
        return [_as_stored(item) for item in value]
    if kind is float:
        return value + 0.0
    return float(value) if kind is int and abs(value) >= 1e16 else value


@event.listens_for(Session, "before_commit")
def _append(db: Session) -> None:
    if db.in_nested_transaction() or not (pending := db.info.pop(_PENDING, None)):
        return
    # The chain's lock is always the last one taken and is held only to the commit: no deadlock, short waits.
    db.flush()
    db.execute(select(func.pg_advisory_xact_lock(_CHAIN_LOCK)))
    last = db.execute(
        select(LogEntry.number, LogEntry.hash).order_by(LogEntry.number.desc()).limit(1)
    ).first()
    number, previous = last or (0, FIRST_HASH)
    rows = []
    for actor, action, subject, details in pending:
        number += 1
        row = {
            "number": number, "at": datetime.now(UTC), "actor": actor, "action": action,
            "subject": subject, "details": details, "previous_hash": previous,
        }  # fmt: skip
        previous = entry_hash(**row)
        rows.append(row | {"hash": previous})
    db.execute(insert(LogEntry), rows)


@event.listens_for(Session, "after_transaction_end")
def _forget(db: Session, transaction: Any) -> None:
    if transaction.parent is None:
        db.info.pop(_PENDING, None)
