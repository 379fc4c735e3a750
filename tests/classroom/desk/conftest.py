import shutil

import pytest

from tests.classroom.desk.desks import small_class


@pytest.fixture(scope="session")
def marked_once(tmp_path_factory):
    return small_class(tmp_path_factory.mktemp("desk") / "class")


@pytest.fixture
def folder(marked_once, tmp_path):
    return shutil.copytree(marked_once, tmp_path / "class")
