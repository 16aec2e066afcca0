import pytest

import armakit as ak


@pytest.fixture
def read(tmp_path):
    """Save text (with | for each line end) or bytes as a file, and read it."""

    def read(content, *args, **options):
        path = tmp_path / "data.csv"
        if isinstance(content, str):
            content = (content.replace("|", "\n") + "\n").encode()
        path.write_bytes(content)
        return ak.read_series(path, *args, **options)

    return read


@pytest.fixture
def shown(read):
    """Read a file, and write the series as "time=value time=value ..."."""

    def shown(*args, **options):
        pairs = read(*args, **options).items()
        return " ".join(f"{str(t).removesuffix(' 00:00:00')}={x:.12g}" for t, x in pairs)

    return shown
