import pytest
from click.testing import CliRunner

from motjuste.cli import main
from tests.support.files import put, tmx, tu


@pytest.fixture
def read(tmp_path):
    def read(content, flags="--from en --to ru", encoding="utf-8"):
        return CliRunner().invoke(
            main, ["read", str(put(tmp_path, "file", content, encoding)), *flags.split()]
        )

    return read


MEMORY = tmx(tu(("en", "day"), ("ru", "день")) * 2 + tu(("en", "night")))


@pytest.mark.parametrize(
    ("view", "printed", "counts"),
    [
        ("pairs", "day\tдень\n" * 2, "Read 2; skipped 1 untranslated.\n"),
        ("segments", "day\tдень\n" * 2 + "night\t\n", "Read 3.\n"),
        ("memory", "day\tдень\n", "Read 1; skipped 1 duplicate, 1 untranslated.\n"),
    ],
)
def test_pairs_go_to_standard_output_and_counts_to_standard_error(read, view, printed, counts):
    result = read(MEMORY, f"--from en --to ru --as {view}")
    assert (result.stdout, result.stderr) == (printed, counts)


def test_other_views_add_their_columns(read):
    table = "en\tru\tnote\tstatus\nday\tдень, сутки\ttime\t\nday\tдэй\t\tforbidden\n"
    assert (
        read(table, "--from en --to ru --as glossary").stdout
        == "day\tдень, сутки\ttime\t\nday\tдэй\t\tforbidden\n"
    )
    assert (
        read(table, "--from en --to ru --as dictionary").stdout
        == "day\tдень\t1\t\t\nday\tсутки\t1\t\t\n"
    )
    assert read("<html><p>One.<p>Two.", "--from en --as corpus").stdout == "One.\nTwo.\n"


def test_flags_settle_what_the_file_leaves_open(read):
    flags = "--from en --to ru --encoding koi8-r --delimiter : --columns 3,1 --header"
    assert read("a:b:c\nдень:noun:day\n", flags, "koi8-r").stdout == "day\tдень\n"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--to de", "Its languages are: en, ru."),
        ("--to ru --encoding nine", "no encoding 'nine'"),
        ("", "--to"),
    ],
)
def test_a_failure_is_one_message_and_no_pairs(read, flags, cause):
    result = read(MEMORY, f"--from en {flags}")
    assert (result.exit_code != 0, result.stdout) == (True, "")
    assert cause in result.stderr
