"""The minimum distance alone, by the cheapest exact route."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from polargrass._arrays import MAX_TABLE_ORDER
from polargrass._embedding import Code
from polargrass._engine import Progress, columns, no_progress, release_memory, run_plan, word_weight
from polargrass._errors import EvidenceError
from polargrass._runtime import store
from polargrass._weights import argument, distribution, planning, words
from polargrass._weights.argument import Argument, Distance, Weighed, distance_from_document
from polargrass._weights.identities import check_moments
from polargrass._weights.result import Method, Weights
from polargrass._weights.routes import Route, cheapest_route
from polargrass._weights.subcode import Subcode, subcode_plans
from polargrass._weights.words import Known

_KIND = "arguments"


def _of_weights(result: Weights) -> Distance:
    return Distance(result.code, result.minimum_distance, result.word, result.method)


def stored_argument(code: Code, seed: int = 0) -> Distance | None:
    small = code.q <= MAX_TABLE_ORDER
    document = store.load(distribution.entry_name(code, seed, _KIND)) if small else None
    return None if document is None else distance_from_document(document)


def store_argument(result: Distance) -> None:
    if result.argument and result.method:
        name = distribution.entry_name(result.code, result.method.seed, _KIND)
        store.save(name, result.document())


def stored_distance(code: Code, seed: int = 0) -> Distance | None:
    """Return d if an earlier run found it in either way."""
    if found := stored_argument(code, seed):
        return found
    whole = distribution.stored_result(code, seed)
    return _of_weights(whole) if whole else None


def minimum_distance(
    code: Code,
    seed: int = 0,
    stored: bool = True,
    *,
    max_seconds: float = planning.DEFAULT_SECONDS,
    **options: Any,
) -> Distance:
    """Return d with its evidence; the options are those of ``Journey``."""
    journey = Journey(seed, stored, **options)
    if stored and not journey.fresh and (found := stored_distance(code, seed)):
        return found
    route = cheapest_route(code)
    planning.check_time(route.seconds, max_seconds, "the distance of this code is out of reach: it")
    return journey.follow(route)


@dataclass(frozen=True)
class Journey:
    """How to follow a route. A ``recheck`` stores its jobs, but reads and writes no result."""

    seed: int = 0
    stored: bool = True
    fresh: bool = False
    jobs: int | None = None
    scheduler: str | None = None
    progress: Progress = no_progress
    recheck: bool = False
    max_seconds: float = planning.MAX_SECONDS

    def follow(self, route: Route, unlike: Distance | None = None) -> Distance:
        """Return the result, by other chains than those of ``unlike`` if that costs little."""
        code, seed = route.code, self.seed
        if route.way == "bounds":
            return Distance(code, *words.lightest_minor(code))
        if route.below is None:
            avoid = unlike.method.stabilised if unlike and unlike.method else None
            return _of_weights(self._whole(code, avoid))
        keep = self.stored and not self.recheck
        if keep and not self.fresh and (found := stored_argument(code, seed)):
            return found
        if self.fresh:
            distribution.discard_unfinished(code, seed, _KIND)
        # The residue takes a small part of the time, so the progress shown is the subcode's.
        quietly = replace(self, progress=no_progress)
        earlier = unlike.argument.residue if unlike and unlike.argument else None
        try:
            result = self._by_subcodes(route, quietly.follow(route.below, earlier), unlike)
        except EvidenceError:
            distribution.discard_unfinished(code, seed, _KIND)
            raise
        finally:
            release_memory()
        if keep:
            store_argument(result)
        if self.stored:
            distribution.discard_unfinished(code, seed, _KIND)
        return result

    def _whole(self, code: Code, avoid: int | None) -> Weights:
        seed, jobs, scheduler, progress = self.seed, self.jobs, self.scheduler, self.progress
        if not self.recheck:
            return distribution.compute(
                code,
                seed,
                self.stored,
                fresh=self.fresh,
                max_seconds=self.max_seconds,
                jobs=jobs,
                scheduler=scheduler,
                progress=progress,
            )
        plan = planning.choose(code, self.max_seconds, avoid)
        result = distribution.follow(code, plan, seed, self.stored, jobs, scheduler, progress)
        distribution.discard_unfinished(code, seed)
        return result

    def _by_subcodes(self, route: Route, residue: Distance, unlike: Distance | None) -> Distance:
        """Carry out the argument. EvidenceError withholds a result if any step fails."""
        code, subcodes = route.code, route.subcodes
        lifted = words.lifted(code, Known(residue.minimum_distance, residue.word))
        known = words.lightest(words.lightest_minor(code), lifted)
        count = argument.count_points(code, known.weight, residue.minimum_distance)
        if not count.forces(3 if subcodes[0].third else 2):
            # The lifted word is always light enough, so only a fault can lead here.
            raise EvidenceError(f"the count of points forces too few inactive ones in {code}")
        earlier = unlike.argument.subcodes if unlike and unlike.argument else ()
        weighed, witnesses = [], []
        for i, subcode in enumerate(subcodes):
            journey = replace(self, progress=partial(self._share, i, len(subcodes)))
            avoid = earlier[i].method.stabilised if earlier else None
            record, witness = journey.weigh(subcode, known, avoid)
            weighed.append(record)
            witnesses.append(witness)
        best = words.lightest(*witnesses, known)
        if best not in witnesses:
            _confirm(code, best, words.listed_weight(code, best.word))
        steps = Argument(residue, known, count, tuple(weighed))
        return Distance(code, *best, weighed[0].method, steps)

    def _share(self, part: int, parts: int, done: int, total: int) -> None:
        self.progress(part * total + done, parts * total)

    def weigh(self, subcode: Subcode, known: Known, avoid: int | None) -> tuple[Weighed, Known]:
        """Return the subcode's weights and a lightest word, which is ``known`` if that will do."""
        plan = planning.avoiding(subcode_plans(subcode), avoid, self.max_seconds)
        name = distribution.entry_name(subcode.code, self.seed, _KIND)
        folder = distribution.job_folder(name, plan) if self.stored else None
        found = run_plan(subcode, plan, self.seed, folder, self.jobs, self.scheduler, self.progress)
        check_moments(subcode, columns(subcode), found.weights)
        method = Method(self.seed, plan.fixed, found.generators, list(plan.layers), found.orbits)
        width = len(columns(subcode).rows)
        record = Weighed(subcode.third, subcode.dimension(), width, found.weights, method)
        inside = known.weight == record.minimum_distance and subcode.message(known.word)
        message = inside or found.witness
        witness = Known(record.minimum_distance, subcode.word(message))
        _confirm(subcode.code, witness, word_weight(subcode, message))
        return record, witness


def _confirm(code: Code, witness: Known, weight: int) -> None:
    if weight != witness.weight:
        raise EvidenceError(f"the witness of {code} has weight {weight}, not {witness.weight}")
