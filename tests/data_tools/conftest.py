import pytest

from callstaff._cli.main import main


@pytest.fixture
def write(tmp_path):
    """Save text or bytes under a name, and return the path."""

    def saved(content, name="week.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return path

    return saved


@pytest.fixture
def command(capsys):
    """Run the command line, and return its status, standard output and standard error."""

    def run(*args):
        status = main([str(arg) for arg in args])
        return status, *capsys.readouterr()

    return run
