"""Make the text of a PDF that Qt wrote searchable.

A PDF lists, for each glyph, the character that a search or a copy should see. Qt names the lowest code point that
has the glyph. Japanese fonts share glyphs between kanji and radicals, so 水 becomes the radical U+2F54 and 地下水位
is never found. The lists are corrected here, in an update appended to the file.
"""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from functools import cache
from pathlib import Path

from qgis.PyQt.QtGui import QFont, QRawFont

from ...styles.fonts import japanese_font

_CHARACTER_MAP = re.compile(
    rb"\n(\d+) 0 obj\s*<<\s*/Length \d+\s*>>\s*stream\s(/CIDInit /ProcSet findresource.*?)endstream", re.DOTALL
)
_RANGE_BLOCKS = re.compile(rb"\d+ beginbfrange.*endbfrange\n", re.DOTALL)
_RANGE = re.compile(rb"<(\w{4})> <(\w{4})> (?:<(\w{4})>|\[([^\]]*)\])")
_TRAILER = re.compile(rb"trailer\s*<<(.*)>>\s*startxref\s*(\d+)\s*%%EOF\s*", re.DOTALL)
_MOST_RANGES_IN_A_BLOCK = 100
_RADICALS = range(0x2E80, 0x2FE0)
_KANJI = range(0x3400, 0xA000)
_SURROGATES = range(0xD800, 0xE000)


def make_searchable(path: Path) -> None:
    """Correct the character map of each font in a whole PDF of Qt's."""
    content = path.read_bytes()
    trailer = _TRAILER.fullmatch(content, content.rfind(b"trailer"))
    character_maps = _CHARACTER_MAP.findall(content)
    if trailer is None or not character_maps:
        return
    replacements = _replacements(japanese_font())
    objects = b""
    cross_references = b"xref\n0 1\n0000000000 65535 f \n"
    for number, character_map in character_maps:
        stream = _corrected(character_map, replacements)
        cross_references += b"%s 1\n%010d 00000 n \n" % (number, len(content) + len(objects))
        objects += b"%s 0 obj\n<< /Length %d >>\nstream\n%s\nendstream\nendobj\n" % (number, len(stream), stream)
    entries, earlier_references = trailer.groups()
    start = len(content) + len(objects)
    new_trailer = b"trailer\n<<%s /Prev %s >>\nstartxref\n%d\n%%%%EOF\n" % (entries, earlier_references, start)
    with path.open("ab") as file:
        file.write(objects + cross_references + new_trailer)


def _corrected(character_map: bytes, replacements: dict[int, int]) -> bytes:
    """The map with one line for each glyph. A range of glyphs cannot stay, as only some of it may change."""
    lines = []
    for first, last, first_code, listed_codes in _RANGE.findall(character_map):
        glyphs = range(int(first, 16), int(last, 16) + 1)
        if first_code:
            codes = [int(first_code, 16) + step for step in range(len(glyphs))]
        else:
            codes = [int(code, 16) for code in re.findall(rb"<(\w{4})>", listed_codes)]
        for glyph, code in zip(glyphs, codes):
            lines.append(b"<%04X> <%04X> <%04X>\n" % (glyph, glyph, replacements.get(code, code)))
    blocks = b""
    for start in range(0, len(lines), _MOST_RANGES_IN_A_BLOCK):
        block = lines[start : start + _MOST_RANGES_IN_A_BLOCK]
        blocks += b"%d beginbfrange\n%sendbfrange\n" % (len(block), b"".join(block))
    return _RANGE_BLOCKS.sub(blocks, character_map)


@cache
def _replacements(family: str) -> dict[int, int]:
    """For each code point that shares its glyph, the one that people type.

    The font decides, because Unicode's normalisation leaves out 長 and 西, and gives the Chinese form of 戸.
    Normalisation still serves for the radicals of any other font that a user's labels have.
    """
    replacements = {code: ord(unicodedata.normalize("NFKC", chr(code))) for code in _RADICALS}
    replacements[ord("\t")] = ord(" ")
    characters = "".join(chr(code) for code in range(ord(" "), 0x10000) if code not in _SURROGATES)
    characters_by_glyph = defaultdict(list)
    for character, glyph in zip(characters, QRawFont.fromFont(QFont(family)).glyphIndexesForString(characters)):
        # Glyph 0 stands for every character that the font lacks.
        if glyph:
            characters_by_glyph[glyph].append(character)
    for alike in characters_by_glyph.values():
        if len(alike) > 1:
            typed = min(alike, key=_rarity)
            if _rarity(typed) < _rarity(alike[0]):
                replacements[ord(alike[0])] = ord(typed)
    return replacements


def _rarity(character: str) -> int:
    """0 for what Japanese Windows types, 1 for any other kanji, and 2 for the rest."""
    if character.encode("cp932", errors="ignore").decode("cp932") == character:
        return 0
    return 1 if ord(character) in _KANJI else 2
