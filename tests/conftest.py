import pytest
from support import require

from xl_acoustics.hosts.libreoffice import profile


@pytest.fixture(scope="session")
def libreoffice_profile(tmp_path_factory):
    require(profile.find_program(), "LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("libreoffice")
    profile.install(folder)
    return folder
