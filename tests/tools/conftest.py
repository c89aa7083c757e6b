"""The fixture that the tests of reading files share."""

import pytest

from forecastlib.tools.reading import read_file


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, **options):
        file = tmp_path / "data.csv"
        file.write_bytes(
            content.encode("utf-8") if isinstance(content, str) else content
        )
        return read_file(file, **options)

    return write_and_read
