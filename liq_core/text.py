"""Messages that a host application can translate. Without a translator they stay in English."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Translator = Callable[[str], str]

_MAX_NAME_LENGTH = 80


def _untranslated(template: str) -> str:
    return template


_installed_translator: Translator = _untranslated
_thread_translator: ContextVar[Translator | None] = ContextVar("translator", default=None)


def install(translator: Translator) -> None:
    """Set the language of every later message."""
    global _installed_translator
    _installed_translator = translator


@contextmanager
def using_translator(translator: Translator) -> Iterator[None]:
    """Use another language in this thread for a while, for example to write a report for a client."""
    token = _thread_translator.set(translator)
    try:
        yield
    finally:
        _thread_translator.reset(token)


def tr(template: str, /, **values: object) -> str:
    """Translate a template, then fill in its `{placeholders}`.

    Pass users' text in `values`, so that it is never read as a template.
    """
    translator = _thread_translator.get() or _installed_translator
    translated = translator(template)
    return translated.format(**values) if values else translated


def mark(template: str) -> str:
    """Mark a string for the translation catalogue, and return it unchanged. Call `tr` on it where it is shown."""
    return template


def short_list(names: Iterable[object], most: int = 10) -> str:
    """Join names with commas for a message. Long names are cut, and "…" stands for any after the first `most`."""
    texts = [str(name)[:_MAX_NAME_LENGTH] for name in names]
    joined = ", ".join(texts[:most])
    return joined + " …" if len(texts) > most else joined
