"""`polargrass weights`: its output, the recheck of a saved result, and codes out of reach."""

import json
from math import comb

import pytest

from polargrass_sage.oracle import SageCode

CODE = ("--family", "symplectic", "-n", 3, "-q", 2)
PLAIN = {"seed": 7, "stabilised": 0, "generators": 0, "layers": [], "orbits": []}


@pytest.fixture
def saved(cli, cache):
    run = cli("weights", "--family", "orthogonal", "-n", 2, "-q", 5, "--json")
    assert run.code == 0
    return json.loads(run.out)


def recheck(cli, document, *options):
    return cli("weights", "--recheck", "-", *options, stdin=json.dumps(document))


def test_json_has_sages_numbers_and_the_evidence(cli, cache):
    document, sage = (
        json.loads(cli("weights", *CODE, "--json").out),
        SageCode("symplectic", 3, 2, 2),
    )
    assert (document["length"], document["dimension"]) == (sage.length(), sage.dimension())
    assert document["minimum_distance"] == sage.weight(document["witness"]) == 120
    assert document["weights"] == {str(w): a for w, a in sage.weight_distribution().items()}
    checks = {check["name"]: check["result"] for check in document["checks"]}
    assert checks["witness in Sage"] == checks["MacWilliams"] == checks["total"] == "passed"


def test_a_stored_result_is_called_stored(cli, cache):
    runs = [cli("weights", *CODE, *extra).out for extra in ((), (), ("--fresh",))]
    assert ["stored by an earlier run" in out for out in runs] == [False, True, False]


def test_a_refused_fresh_run_keeps_the_stored_result(cli, cache):
    cli("weights", *CODE)
    assert cli("weights", *CODE, "--fresh", "--max-seconds", 0).code == 2
    assert cli("weights", *CODE, "--max-seconds", 0).code == 0


def test_without_sage_its_check_is_not_run(cli, cache):
    checks = json.loads(cli("weights", *CODE, "--json", "--no-sage").out)["checks"]
    assert (checks[-1]["name"], checks[-1]["result"]) == ("witness in Sage", "not run")


def test_a_saved_file_is_confirmed_with_another_seed(cli, cache, tmp_path):
    assert cli("weights", *CODE, "-o", tmp_path / "w.json").code == 0
    run = cli("weights", "--recheck", tmp_path / "w.json")
    assert run.code == 0 and "seed 1" in run.out and "Confirmed" in run.out


@pytest.mark.parametrize(
    "tamper",
    [
        lambda d: d.update(minimum_distance=d["minimum_distance"] + 1),
        lambda d: d.update(length=157),
        lambda d: d.update(dimension=9),
        lambda d: d.update(evidence="proved"),
        lambda d: d.update(witness=[0] * 10),
        lambda d: d["weights"].update({"125": d["weights"]["125"] + 1}),
        lambda d: d["weights"].update({"1": 0}),
        lambda d: d["weights"].update({"156": 0}),
        lambda d: d["weights"].pop("100"),
        lambda d: d.update(weights={}),
    ],
)
def test_a_tampered_result_fails(cli, saved, tamper):
    tamper(saved)
    run = recheck(cli, saved, "--json")
    assert run.code == 1 and json.loads(run.out)["confirmed"] is False


def test_a_forgery_that_keeps_every_identity_is_caught_by_recomputing(cli, saved):
    # A seventh difference changes no moment up to the sixth. Its negative counts need no hiding.
    for i in range(8):
        weight = str(125 + i)
        saved["weights"][weight] = saved["weights"].get(weight, 0) + (-1) ** i * comb(7, i)
    run = recheck(cli, saved, "--json")
    failed = [c["name"] for c in json.loads(run.out)["checks"] if c["result"] == "failed"]
    assert (run.code, failed) == (1, ["recomputed"])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format_version": 2}, "format version 2"),
        ({"q": 6}, "prime power"),
        ({"n": "2"}, '"n" must be an integer'),
        ({"weights": {"x": 1}}, "not a weight"),
        ({"weights": {"0": 1.0}}, "must be an integer"),
        ({"witness": [1]}, "the witness"),
        ({"method": None}, '"method" must be'),
        *(
            ({"method": PLAIN | change}, "no possible computation")
            for change in ({"layers": ["x"]}, {"generators": -5}, {"stabilised": 1}, {"seed": -1})
        ),
    ],
)
def test_a_malformed_result_is_refused(cli, saved, change, cause):
    run = recheck(cli, saved | change)
    assert run.code == 2 and cause in run.err and not run.out


def test_a_false_account_of_the_method_is_not_repeated_as_fact(cli, saved):
    run = recheck(cli, saved | {"method": PLAIN, "evidence": "exhaustive"}, "--json")
    detail = json.loads(run.out)["checks"][-1]["detail"]
    assert "with seed 1 " in detail and "the file states seed 7 and the plain transform" in detail


def test_a_recheck_changes_no_later_result(cli, cache):
    code = ("weights", "--family", "orthogonal", "-n", 2, "-q", 3, "--json")
    before = cli(*code, "--seed", 1).out
    assert recheck(cli, json.loads(cli(*code).out)).code == 0
    assert cli(*code, "--seed", 1).out == before


def test_bounds_do_not_replace_a_saved_result(cli, tmp_path):
    (tmp_path / "w.json").write_text("earlier")
    run = cli("weights", "--family", "orthogonal", "-n", 12, "-q", 3, "-o", tmp_path / "w.json")
    assert "w.json was not written" in run.err and (tmp_path / "w.json").read_text() == "earlier"


def test_out_of_reach_gives_bounds_and_no_distance(cli):
    run = cli("weights", "--family", "orthogonal", "-n", 12, "-q", 3, "--json")
    document = json.loads(run.out)
    assert run.code == 2 and "out of reach" in run.err
    assert (document["minimum_distance"], document["evidence"]) == (None, "bounds only")
    assert document["bounds"]["lower"] <= 3**43 - 3**32 <= document["bounds"]["upper"]
    assert "bounds only" in recheck(cli, document).err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("-n", 2), "give --family, -n and -q"),
        (("--recheck", "-", "-n", 2), "takes the code from its file"),
        (("--recheck", "no-such-file.json"), "no-such-file.json"),
        ((*CODE, "-o", "no/such/folder.json"), "folder does not exist"),
        ((*CODE, "--fresh", "--jobs", 2, "--scheduler", "x"), "not both"),
    ],
)
def test_bad_options(cli, arguments, cause):
    run = cli("weights", *arguments)
    assert run.code == 2 and cause in run.err
