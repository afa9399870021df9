import json
from math import comb

import pytest

from polargrass._codec.simulation import Estimate

CODE = ("--family", "symplectic", "-n", 3, "-q", 2)


def rows(cli, *arguments):
    result = cli("simulate", *arguments, "--json")
    assert result.code == 0
    return json.loads(result.out)["rows"]


def test_wilson_intervals():
    # Newcombe, Statistics in Medicine 17 (1998), gives these to four places.
    assert Estimate(1, 0, 81, 0, 182).interval() == pytest.approx((0.2553, 0.3662), abs=1e-4)
    assert Estimate(1, 0, 0, 5, 15).interval() == pytest.approx((0, 0.1611), abs=1e-4)
    assert Estimate(1, 0, 20, 0, 0).interval() == (pytest.approx(0.8389, abs=1e-4), 1)


def test_votes_succeed_as_often_as_theory_says(cli):
    # Of the 16 triangles that avoid a line of the Fano plane, 12 give it as a sum of two sides
    # and 4 as the sum of all three. A vote is wrong if an odd number of those is.
    wrong = 0.75 * (1 - 0.8**2) / 2 + 0.25 * (1 - 0.8**3) / 2
    right = 1 - wrong
    options = ("--only", "local", "--rates", 0.1, "--planes", "1..3", "--trials", 1500)
    one, two, three = rows(cli, *CODE, *options)
    for row, expected in ((one, right), (two, right**2), (three, right**3 + 3 * right**2 * wrong)):
        assert row["success"] == pytest.approx(expected, abs=0.035)
        assert row["interval"][0] < row["success"] < row["interval"][1]
    assert two["undecided"] / 1500 == pytest.approx(2 * right * wrong, abs=0.035)
    assert one["undecided"] == three["undecided"] == 0


def test_bounded_decoding_succeeds_as_often_as_theory_says(cli):
    code = ("--family", "orthogonal", "-n", 3, "-q", 3)
    (row,) = rows(cli, *code, "--only", "full", "--rates", 0.265, "--trials", 200)
    within = sum(comb(3640, e) * 265**e * 735 ** (3640 - e) for e in range(972)) / 1000**3640
    assert row["success"] == pytest.approx(within, abs=0.11) and row["wrong"] == 0


def test_nearest_decoding_from_no_noise_to_pure_noise(cli):
    clean, noise = rows(cli, *CODE, "--only", "full", "--rates", "0,50%", "--trials", 40)
    assert (clean["correct"], noise["correct"]) == (40, 0)
    assert noise["wrong"] > 0 and noise["undecided"] > 0


def test_the_seed_fixes_the_table_and_the_plot(cli, tmp_path):
    def run(seed):
        options = ("--trials", 10, "--rates", "0.2,0.4", "--seed", seed)
        table = cli("simulate", *CODE, *options, "--plot", tmp_path / "p.svg").out
        return table.split("\n", 1)[1], (tmp_path / "p.svg").read_text()

    table, plot = run(1)
    assert run(1) == (table, plot) and run(2)[0] != table
    for label in ("local, 1 plane", "local, 3 planes", "full decoding"):
        assert label in table and label in plot


@pytest.mark.parametrize(
    ("n", "note"),
    [
        (2, "local correction was not run: local correction needs k < n: for n=2 there are no"),
        (20, "full decoding was not run: the decoder's generator matrix is too large"),
    ],
)
def test_what_cannot_run_is_reported(cli, n, note):
    result = cli("simulate", "--family", "symplectic", "-n", n, "-q", 2, "--trials", 2)
    assert result.code == 0 and note in result.out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--rates", "1.5"), "from 0 to 1"),
        (("--rates", "nan"), "from 0 to 1"),
        (("--rates", ""), "from 0 to 1"),
        (("--planes", "4"), "1..3"),
        (("--only", "both"), "local or full"),
        (("--only", "full", "--planes", "1"), "no effect"),
        (("--plot", "p.txt"), ".png"),
        (("--plot", "missing/p.png"), "folder"),
        (("-n", 2, "--only", "local", "--plot", "p.png"), "no totally singular planes"),
        (("-n", 2, "--planes", "1"), "no totally singular planes"),
    ],
)
def test_bad_options(cli, tmp_path, monkeypatch, options, cause):
    monkeypatch.chdir(tmp_path)
    result = cli("simulate", *CODE, *options)
    assert (result.code, result.out) == (2, "") and cause in result.err
    assert not list(tmp_path.iterdir())
