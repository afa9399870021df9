import random

import pytest

from polargrass import PolarGrassmannCode


def random_codeword(code):
    rng = random.Random(0)
    message = [rng.randrange(code.q) for _ in range(code.dimension())]
    return lambda position: code.symbol(message, position)


@pytest.mark.parametrize("family", ["orthogonal", "symplectic"])
@pytest.mark.parametrize(
    ("n", "k", "q"), [(3, 2, 2), (3, 2, 3), (3, 2, 4), (3, 2, 9), (4, 2, 2), (2, 1, 5), (4, 3, 3)]
)
def test_all_planes_agree_on_a_codeword(family, n, k, q):
    code = PolarGrassmannCode(family, n, k, q)
    word, planes = random_codeword(code), (q ** (2 * (n - k)) - 1) // (q - 1)
    rng = random.Random(1)
    for position in (0, code.length() - 1, *(rng.randrange(code.length()) for _ in range(6))):
        result = code.correct_locally(word, position, planes=planes, seed=position)
        assert result[:3] == (word(position), False, {word(position): planes})
        # Two planes share only the line itself, so distinct planes ask distinct positions.
        assert len({position, *result.queries}) == (k + 1) * planes + 1


def test_each_triangle_lies_in_a_plane_on_the_line():
    code = PolarGrassmannCode("orthogonal", 3, 2, 3)
    G = code.grassmannian

    def points(rank):
        x, y = G.unrank(rank)
        pairs = list(zip(x, y, strict=True))
        return {tuple((a * s + b * t) % 3 for s, t in pairs) for a in range(3) for b in range(3)}

    queries = code.correct_locally([0] * code.length(), 1234).queries
    for first in range(0, len(queries), 3):
        a, b, c = map(points, queries[first : first + 3])
        assert [len(x & y) for x, y in ((a, b), (b, c), (a, c))] == [3, 3, 3]
        assert len(a & b & c) == 1 and all(len(side & points(1234)) == 3 for side in (a, b, c))


def test_a_noisy_word_at_n_20():
    code = PolarGrassmannCode("symplectic", 20, 2, 3)
    sent, position = random_codeword(code), code.length() // 3

    def received(i):
        return (sent(i) + (i == position or random.Random(i).random() < 0.1)) % 3

    result = code.correct_locally(received, position)
    assert result.symbol == sent(position) != received(position)
    assert sum(result.votes.values()) == 25 and len(result.votes) > 1


def test_a_tie_is_reported_and_not_broken():
    code = PolarGrassmannCode("symplectic", 3, 2, 2)
    queries = code.correct_locally([0] * 315, 7, planes=2).queries
    results = [code.correct_locally(lambda i, j=j: int(i == j), 7, planes=2) for j in queries]
    ties = [result[:3] for result in results if result.tied]
    assert len(ties) >= 4 and all(tie == (None, True, {0: 1, 1: 1}) for tie in ties)


def test_the_seed_fixes_the_queries():
    code = PolarGrassmannCode("orthogonal", 4, 2, 3)
    first, again, other = (code.correct_locally(lambda i: 0, 5, seed=s) for s in (1, 1, 2))
    assert first == again and first.queries != other.queries


def test_refusals():
    with pytest.raises(ValueError, match="for n=2 there are no totally singular planes"):
        PolarGrassmannCode("orthogonal", 2, 2, 3).correct_locally([0] * 40, 0)
    code = PolarGrassmannCode("symplectic", 3, 2, 2)
    for planes in (0, 4):
        with pytest.raises(ValueError, match=r"planes must be in 1\.\.3"):
            code.correct_locally([0] * 315, 0, planes=planes)
    with pytest.raises(IndexError, match="position 315"):
        code.correct_locally([0] * 315, 315)
    with pytest.raises(ValueError, match="315 entries"):
        code.correct_locally([0] * 314, 0)
    with pytest.raises(TypeError, match="sequence or a function"):
        code.correct_locally({0: 1}, 0)
