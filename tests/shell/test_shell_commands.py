import json
import subprocess
import sys

import pytest

from polargrass import PolarGrassmannCode
from polargrass._spaces import PAPER_FAMILIES

SPACE = ("--family", "orthogonal", "-n", 2, "-q", 3)
CODE = ("--family", "symplectic", "-n", 2, "-q", 3)
LINE = "[[1, 0, 1, 1, 2], [0, 1, 0, 1, 0]]"
FORMATS = pytest.mark.parametrize("flags", [(), ("--json",)], ids=["text", "json"])


def test_arguments_files_and_standard_input(cli, tmp_path):
    file = tmp_path / "ranks (1).txt"
    file.write_text("17\n")
    assert cli("unrank", *SPACE, 17, file, "-", stdin="17").out == f"{LINE}\n" * 3
    assert cli("rank", *SPACE, LINE, LINE).out == "17\n17\n"
    assert cli("rank", *SPACE, *LINE.split()).out == "17\n"
    assert cli("rank", *SPACE, "1 0 1 1 -1", "0 1 0 1 0").out == "17\n"
    assert cli("encode", *CODE, -1, 0, 0, 0, 1).out == cli("encode", *CODE, "2,0,0,0,1").out != ""


@FORMATS
@pytest.mark.parametrize(
    ("family", "n", "k", "q"),
    [
        *((f, *c) for f in PAPER_FAMILIES for c in [(1, 1, 2), (2, 1, 4), (2, 2, 11), (3, 3, 2)]),
        *((f, *c) for f in ("hyperbolic", "elliptic") for c in [(2, 1, 4), (2, 2, 3), (2, 2, 2)]),
        *((f, *c) for f in ("hermitian-even", "hermitian-odd") for c in [(1, 1, 9), (2, 2, 4)]),
        *(("linear", *c) for c in [(2, 1, 2), (4, 2, 3), (4, 3, 4)]),
    ],
)
def test_each_command_reads_what_its_inverse_prints(cli, family, n, k, q, flags):
    space = ("--family", family, "-n", n, "-k", k, "-q", q)
    matrices = cli("unrank", *space, *flags, "0..2").out
    ranks = cli("rank", *space, *flags, stdin=matrices).out
    assert cli("unrank", *space, *flags, stdin=ranks).out == matrices
    assert cli("rank", *space, stdin=matrices).out == "0\n1\n2\n"

    size = PolarGrassmannCode(family, n, k, q).dimension()
    text = "".join(" ".join(str((i + j) % q) for j in range(size)) + "\n" for i in range(3))
    words = cli("encode", *space, *flags, stdin=text).out
    assert cli("decode", *space, stdin=words).out == text
    messages = cli("decode", *space, *flags, stdin=words).out
    assert cli("encode", *space, *flags, stdin=messages).out == words


@FORMATS
def test_ranks_of_more_than_4300_digits(cli, flags):
    space, rank = ("--family", "symplectic", "-n", 2500, "-q", 3), "1234567890" * 450
    matrix = cli("unrank", *space, *flags, rank).out
    assert cli("rank", *space, stdin=matrix).out == rank + "\n"


def test_decode_reports_each_word(cli):
    code = PolarGrassmannCode("symplectic", 2, 2, 3)
    lightest = next(
        word for word in map(code.encode, ([1, 0, 0, 0, 0], [0, 1, 0, 0, 0])) if sum(word > 0) == 24
    )

    def part(count):
        word = lightest.copy()
        word[word.nonzero()[0][count:]] = 0
        return str(word.tolist())

    result = cli("decode", *CODE, part(11), part(12), part(0))
    assert (result.code, result.out) == (1, "0 0 0 0 0\n?\n0 0 0 0 0\n")
    assert "argument 1: corrected 11 of 40 symbols\n" in result.err
    assert "argument 2: the word has too many errors" in result.err
    document = json.loads(cli("decode", *CODE, "--json", part(11), part(12)).out)
    assert (document["messages"], document["corrected"]) == ([[0] * 5, None], [11, None])
    alone = cli("decode", *CODE, part(12))
    assert (alone.code, alone.out) == (1, "")


def test_decode_prints_the_corrected_word(cli):
    word = cli("encode", *CODE, 1, 2, 0, 0, 1).out
    received = f"{(int(word[0]) + 1) % 3}{word[1:]}"
    assert cli("decode", *CODE, "--codeword", stdin=received).out == word
    document = cli("decode", *CODE, "--codeword", "--json", stdin=received).out
    assert json.loads(document)["codewords"] == [list(map(int, word.split()))]
    assert cli("decode", *CODE, stdin=document).out == "1 2 0 0 1\n"


@pytest.mark.parametrize(
    "command",
    [
        ("unrank", 3),
        ("rank", "1 3"),
        ("encode", "1 3"),
        ("decode", "0 1 1 1 1"),
        ("export",),
    ],
    ids=lambda command: command[0],
)
def test_the_order_may_be_a_power(cli, command):
    power, plain = (
        cli(*command, "--family", "symplectic", "-n", 1, "-k", 1, "-q", q) for q in ("2^2", 4)
    )
    assert power.code == 0 and power.out == plain.out != ""


def test_decode_warns_past_the_radius(cli):
    result = cli("decode", "--family", "symplectic", "-n", 3, "-q", 2, stdin="1 0 0 0 0 " * 63)
    assert result.out == "0 " * 13 + "0\n"
    assert "corrected 63 of 315 symbols; this is the nearest codeword, but past 59" in result.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("unrank", *SPACE, "missing.txt"), "neither a file nor"),
        (("unrank", *SPACE, "--jsno", 3), "no such option"),
        (("unrank", *SPACE, "/"), "folder"),
        (("unrank", *SPACE, 3, 40), "outside the ranks"),
        (("unrank", *SPACE, "-q", 6, 0), "prime power"),
        (("unrank", *SPACE, "-q", "2^", 0), "not like 256 or 2^8"),
        (("unrank", *SPACE, "--family", "hermitian-odd", "-q", 2, 0), "give 4"),
        (("encode", *CODE, 1, 2), "expected 5 entries, found 2"),
        (("encode", *CODE, "-n", 20, 0), "PolarGrassmannCode.symbol"),
        (("decode", *CODE, 1, 2), "expected 40 entries, found 2"),
        (("decode", *CODE, "-n", 20, 0), "too large"),
    ],
    ids=range(11),
)
def test_bad_input_prints_only_its_cause(cli, arguments, cause):
    result = cli(*arguments)
    assert (result.code, result.out) == (2, "") and cause in result.err


def test_a_number_that_is_also_a_file_is_ambiguous(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "3").write_text("17")
    assert "write ./3 for the file or [3] for the input" in cli("unrank", *SPACE, 3).err
    assert cli("unrank", *SPACE, "./3").out == f"{LINE}\n"


def test_rank_and_unrank_load_no_heavy_library():
    script = (
        "import sys; from polargrass_cli.main import main\n"
        f"main({['unrank', *map(str, SPACE), '17']}); main({['rank', *map(str, SPACE), LINE]})\n"
        "print({'numpy', 'numba', 'sage', 'matplotlib', 'rich', 'tabulate'} & set(sys.modules))"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout == f"{LINE}\n17\nset()\n"
