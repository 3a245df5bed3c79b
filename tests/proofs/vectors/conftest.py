import pytest

from etcs_proofs.vectors.generation import generate


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    """A folder with the suites that are quick to make."""
    path = tmp_path_factory.mktemp("vectors")
    generate(path, suites=("codec", "curves"))
    return path
