"""The time left is judged without the slow start, and a log gets few lines."""

import re
from types import SimpleNamespace

import pytest

from polargrass_cli import output


@pytest.mark.parametrize("resumed", [0, 5000])
def test_a_slow_start_does_not_inflate_the_estimate(resumed, monkeypatch, capsys):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(output, "time", SimpleNamespace(monotonic=lambda: clock.now))
    lines, estimates = 0, []
    with output.progress("work") as update:
        for done in range(601):
            # Ten seconds to load, thirty to compile, and then four cases a second.
            clock.now += {0: 0, 1: 10, 9: 30}.get(done, 0.25)
            update(resumed + done, resumed + 600)
            said = capsys.readouterr().err
            lines += said.count("\n")
            if found := re.search(r"about (\d+) (s|min) left", said):
                seconds = int(found[1]) * (60 if found[2] == "min" else 1)
                estimates.append(seconds / ((600 - done) / 4))
    assert lines <= 4 and estimates and all(0.8 < ratio < 1.25 for ratio in estimates)
