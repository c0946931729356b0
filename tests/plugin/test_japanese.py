import re
from string import Formatter

import pytest
from translations import read_catalogue, source_strings

from liqmap.liq_core.text import using_translator
from liqmap.ui.toolbox.algorithms import ALGORITHMS
from liqmap.ui.translation import japanese

SAME_IN_BOTH = {"PDF", "RMSE", "ja"}


def test_every_string_is_translated_with_its_placeholders():
    catalogue = read_catalogue()
    assert sorted(catalogue) == sorted(source_strings()), "run scripts/translations.py"
    for source, translation in catalogue.items():
        assert translation in SAME_IN_BOTH or not translation.isascii(), source
        first, second = ({part[1:3] for part in Formatter().parse(text) if part[1]} for text in (source, translation))
        assert first == second, source


def test_the_compiled_file_is_current():
    for source, translation in read_catalogue().items():
        assert japanese(source) == translation, "run scripts/translations.py"


@pytest.mark.parametrize("kind", ALGORITHMS)
def test_each_dialog_is_wholly_japanese(kind):
    with using_translator(japanese):
        step = kind()
        step.initAlgorithm()
        shown = [step.displayName(), step.group(), *step.shortHelpString().split("\n")]
    for definition in step.parameterDefinitions():
        shown += [definition.description(), *getattr(definition, "options", list)()]
    assert [text for text in shown if text.isascii() and not re.fullmatch(r"\d+ k?m|A\d|English|PDF", text)] == []
    assert "入力:" in shown[3]
    assert "出力:" in shown[4]
