"""Wording that a host application can translate. On its own the engine speaks English."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Translator = Callable[[str], str]

_installed: list[Translator] = [str]
_override: ContextVar[Translator | None] = ContextVar("translator", default=None)


def install(translator: Translator) -> None:
    """Set the language of every later message."""
    _installed[0] = translator


@contextmanager
def using_translator(translator: Translator) -> Iterator[None]:
    """Use another language in this thread, as a report for a client does."""
    token = _override.set(translator)
    try:
        yield
    finally:
        _override.reset(token)


def tr(template: str, /, **values: object) -> str:
    """Translate, then fill in. Users' text goes in `values`, so it is never read as a template."""
    translated = (_override.get() or _installed[0])(template)
    return translated.format(**values) if values else translated


def mark(template: str) -> str:
    """Enter a string in the catalogue now; `tr` translates it where it is shown."""
    return template


def short_list(names: Iterable[object], most: int = 10) -> str:
    """A list short enough for a message."""
    words = [str(name)[:80] for name in names]
    return ", ".join(words[:most]) + (" …" if len(words) > most else "")
