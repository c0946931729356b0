import re
from string import Formatter

import pytest
from translations import read_catalogue, source_strings

from liqmap.liq_core.text import using_translator
from liqmap.ui.toolbox.algorithms import ALGORITHMS
from liqmap.ui.translation import japanese

SAME_IN_BOTH = {"PDF", "RMSE", "ja"}


def placeholders(text):
    return {(name, number_format) for _, name, number_format, _ in Formatter().parse(text) if name}


def test_the_catalogue_has_exactly_the_strings_of_the_source():
    assert sorted(read_catalogue()) == sorted(source_strings()), "run scripts/translations.py"


def test_every_string_is_translated():
    for source, translation in read_catalogue().items():
        assert translation in SAME_IN_BOTH or not translation.isascii(), source


def test_every_translation_keeps_its_placeholders():
    for source, translation in read_catalogue().items():
        assert placeholders(translation) == placeholders(source), source


def test_the_compiled_file_is_current():
    for source, translation in read_catalogue().items():
        assert japanese(source) == translation, "run scripts/translations.py"


@pytest.mark.parametrize("algorithm_class", ALGORITHMS)
def test_each_dialog_is_wholly_japanese(algorithm_class):
    with using_translator(japanese):
        algorithm = algorithm_class()
        algorithm.initAlgorithm()
        purpose, needs, gives, *cautions = algorithm.shortHelpString().split("\n")
        texts = [algorithm.displayName(), algorithm.group(), purpose, needs, gives, *cautions]
    for definition in algorithm.parameterDefinitions():
        texts.append(definition.description())
        if definition.type() == "enum":
            texts += definition.options()
    assert [text for text in texts if text.isascii() and not re.fullmatch(r"\d+ k?m|A\d|English|PDF", text)] == []
    assert "入力:" in needs
    assert "出力:" in gives
