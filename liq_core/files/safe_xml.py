"""Parse XML without fetching other files or expanding entities."""

from __future__ import annotations

import re
from itertools import chain

# Entity declarations are refused before parsing, and ElementTree never loads a DTD.
from xml.etree import ElementTree  # nosec B405

from ..errors import InputError
from ..text import tr
from . import limits
from .decoding import decode

Element = ElementTree.Element

_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)")
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\t\n\r"))


def parse_xml(data: bytes) -> Element:
    """Return the root element. If the root has a namespace, the namespaces are removed from all tags."""
    text = decode(data).lstrip()
    if text.startswith("<?xml"):
        text = text.partition("?>")[2]
    # Control characters are removed first, so that none can hide a declaration from the check.
    if len(data.translate(None, _CONTROL_BYTES)) < len(data):
        text = text.translate(dict.fromkeys(_CONTROL_BYTES))
    limits.refuse_entities("<!ENTITY" in text or "<!ATTLIST" in text)
    limits.require_within(text.count("<"), limits.XML_TAGS, tr("The number of XML tags"))
    try:
        root = ElementTree.fromstring(_BARE_AMPERSAND.sub("&amp;", text))  # nosec B314
    except ElementTree.ParseError as error:
        raise InputError(
            tr("The XML is damaged or cut off at line {line}. Get the file again.", line=error.position[0])
        ) from error
    _require_depth_within_limit(root)
    if root.tag.startswith("{"):
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
    return root


def _require_depth_within_limit(root: Element) -> None:
    parents = [root]
    depth = 0
    while parents:
        depth += 1
        limits.require_within(depth, limits.XML_DEPTH, tr("The nesting depth of the XML"))
        parents = [child for child in chain.from_iterable(parents) if len(child)]


def first_text(parent: Element, *tags: str) -> str:
    """Return the first text found under `parent` in one of these tags, which are tried in order; else ""."""
    for tag in tags:
        for element in parent.iter(tag):
            if element.text and element.text.strip():
                return element.text.strip()
    return ""
