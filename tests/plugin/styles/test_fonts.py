"""Finding a font that has Japanese characters."""

from liqmap.ui.styles import fonts


def test_a_font_is_found_when_qt_reports_it_under_another_name(monkeypatch):
    # On Japanese Windows, Qt reports a family's Japanese name. A name in a different case imitates that here.
    families = {"No Such Font": ("No Such Font",), "noto sans cjk jp": ("Noto Sans CJK JP",)}
    monkeypatch.setattr(fonts, "JAPANESE_FONTS", families)
    assert fonts.japanese_font() == "Noto Sans CJK JP"
