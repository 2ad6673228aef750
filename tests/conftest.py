import gc

import pytest
from support import require

from xl_acoustics.hosts.libreoffice import profile

gc.set_threshold(200_000)  # as the command does


@pytest.fixture(scope="session")
def bare_profile(tmp_path_factory):
    """A LibreOffice without the add-in."""
    require(profile.find_program(), "LibreOffice is not installed")
    return tmp_path_factory.mktemp("bare")


@pytest.fixture(scope="session")
def libreoffice_profile(tmp_path_factory):
    require(profile.find_program(), "LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("libreoffice")
    profile.install(folder)
    return folder
