"""One small study is calculated once, and each test gets a copy of it."""

import shutil

import pytest

from liqmap.ui.study.study_file import Study
from support.studies import STUDY_FOLDER, bring_up_to_date, small_study


@pytest.fixture(scope="session")
def copy_study(tmp_path_factory):
    """A function that copies the calculated study and its logs into a folder, or into a new one."""
    original_folder = tmp_path_factory.mktemp("調査")
    bring_up_to_date(small_study(original_folder))

    def copy(folder=None):
        folder = folder or tmp_path_factory.mktemp("液状化 調査①")
        shutil.copytree(original_folder, folder, dirs_exist_ok=True)
        return Study.open(folder / STUDY_FOLDER)

    return copy


@pytest.fixture
def study(copy_study, folder):
    """An up-to-date study in `folder`, beside its logs.csv."""
    return copy_study(folder)
